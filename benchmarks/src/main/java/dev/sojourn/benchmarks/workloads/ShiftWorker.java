package dev.sojourn.benchmarks.workloads;

import java.io.IOException;
import java.nio.file.Path;

/**
 * Runs a workload in a pod, in some of the shifts that divide the wall clock, and prints each
 * shift's number and operations. Pods on one machine thus take turns without talking to each other.
 */
public final class ShiftWorker {
  public static final long SHIFT_MILLIS = 500;

  /** Not counted, while queues and CPU allowances settle after the change of shift. */
  private static final long SETTLE_MILLIS = 100;

  private ShiftWorker() {}

  /** Arguments: the workload, the sink's address, and a rota such as 0110 that repeats. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    Worker.limitLifetime();
    Operation operation =
        Workload.valueOf(arguments[0]).prepare(new Devices(Path.of("/data"), arguments[1]));
    String rota = arguments[2];
    long checksum = operation.run();
    System.out.println("ready");
    while (true) {
      long shift = System.currentTimeMillis() / SHIFT_MILLIS;
      long start = shift * SHIFT_MILLIS;
      if (rota.charAt((int) (shift % rota.length())) == '0') {
        Thread.sleep(Math.max(1, start + SHIFT_MILLIS - System.currentTimeMillis()));
        continue;
      }
      long operations = 0;
      for (long now = start; now < start + SHIFT_MILLIS; now = System.currentTimeMillis()) {
        checksum += operation.run();
        operations += now >= start + SETTLE_MILLIS ? 1 : 0;
      }
      System.out.println(
          String.join(
              " ", Long.toString(shift), Long.toString(operations), Long.toString(checksum)));
    }
  }
}
