package dev.sojourn.examples;

import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/**
 * The sample function: it draws a PNG thumbnail for each request. For experiments it can also wait,
 * stream, fail, shed, hang and die; examples/README.md lists the settings.
 */
public final class Thumbnails extends SampleServer {
  /** What a process that was killed for its memory exits with: 128 + SIGKILL. */
  private static final int KILLED = 137;

  private final long stopNanos;

  /** Takes its settings as the environment would give them. */
  public Thumbnails(Map<String, String> environment) throws IOException {
    this(environment, System::nanoTime);
  }

  Thumbnails(Map<String, String> environment, LongSupplier nanoClock) throws IOException {
    super(environment, new ThumbnailHandler(new Settings(environment), nanoClock, Thumbnails::die));
    stopNanos = new Settings(environment).nanos("STOP_DELAY", ThreadLocalRandom.current());
  }

  public static void main(String[] args) throws IOException, InterruptedException {
    Map<String, String> environment = System.getenv();
    try {
      TimeUnit.NANOSECONDS.sleep(
          "never".equals(environment.get("START_DELAY"))
              ? Long.MAX_VALUE
              : new Settings(environment).nanos("START_DELAY", ThreadLocalRandom.current()));
      new Thumbnails(environment).serveUntilTerminated();
    } catch (IllegalArgumentException e) {
      System.err.println(e.getMessage());
      System.exit(2);
    }
  }

  /** Serves on during the stop delay. */
  @Override
  public void close() {
    try {
      TimeUnit.NANOSECONDS.sleep(stopNanos);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    super.close();
  }

  private static void die() {
    System.out.println("dying of too many requests");
    Runtime.getRuntime().halt(KILLED);
  }
}
