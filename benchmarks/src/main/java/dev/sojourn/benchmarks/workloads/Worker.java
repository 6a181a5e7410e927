package dev.sojourn.benchmarks.workloads;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.LongBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * Runs one workload at a time, on one thread, as told on standard input: {@code WORKLOAD DUTY}. The
 * count of operations is in shared memory, so that it can be read at an exact instant even while
 * this process waits for the processor.
 */
public final class Worker {
  private static final double MEAN_CYCLE_NANOS = 20e6;

  private record Order(Workload workload, double duty) {}

  private static final Order REST = new Order(Workload.SLEEP, 0);

  private final Map<Workload, Operation> operations = new EnumMap<>(Workload.class);
  private final Random random = new Random(1);
  private final LongBuffer counters;
  private volatile Order order = REST;

  private Worker(LongBuffer counters) {
    this.counters = counters;
  }

  /** Arguments: the counter file, a folder for data, and the sink's address. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    limitLifetime();
    Worker worker = new Worker(counters(Path.of(arguments[0])));
    for (Workload workload : Workload.values()) {
      Operation operation = workload.prepare(new Devices(Path.of(arguments[1]), arguments[2]));
      worker.operations.put(workload, operation);
      worker.work(operation, 40e6);
    }
    Thread working = Thread.currentThread();
    new Thread(() -> worker.listen(working)).start();
    System.out.println("ready");
    worker.obey();
  }

  /** Position 0 counts operations. */
  public static LongBuffer counters(Path file) throws IOException {
    try (FileChannel channel = FileChannel.open(file, CREATE, READ, WRITE)) {
      return channel.map(FileChannel.MapMode.READ_WRITE, 0, 2 * Long.BYTES).asLongBuffer();
    }
  }

  /** Load must end by itself, even if whoever started it is killed. */
  static void limitLifetime() {
    CompletableFuture.delayedExecutor(30, TimeUnit.MINUTES)
        .execute(() -> Runtime.getRuntime().halt(0));
  }

  private void listen(Thread working) {
    new BufferedReader(new InputStreamReader(System.in, UTF_8))
        .lines()
        .map(line -> line.split(" ", 2))
        .forEach(
            words -> {
              order = new Order(Workload.valueOf(words[0]), Double.parseDouble(words[1]));
              LockSupport.unpark(working);
            });
    Runtime.getRuntime().halt(0);
  }

  private void obey() throws IOException, InterruptedException {
    while (true) {
      Order now = order;
      Operation operation = operations.get(now.workload());
      if (now.duty() == 0 || operation == null) {
        LockSupport.park();
        continue;
      }
      double cycle = MEAN_CYCLE_NANOS * (0.5 + random.nextDouble());
      work(operation, cycle * now.duty());
      LockSupport.parkNanos((long) (cycle * (1 - now.duty())));
    }
  }

  private void work(Operation operation, double nanos) throws IOException, InterruptedException {
    Order begun = order;
    long start = System.nanoTime();
    do {
      counters.put(1, operation.run());
      counters.put(0, counters.get(0) + 1);
    } while (System.nanoTime() - start < nanos && order.equals(begun));
  }
}
