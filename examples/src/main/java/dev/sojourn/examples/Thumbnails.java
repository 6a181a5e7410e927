package dev.sojourn.examples;

import java.io.IOException;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/**
 * The sample function: it draws a PNG thumbnail for each request. For experiments it can also wait,
 * burn CPU time and start late; examples/README.md lists the settings.
 */
public final class Thumbnails extends SampleServer {
  /** Takes its settings as the environment would give them. */
  public Thumbnails(Map<String, String> environment) throws IOException {
    super(environment, new ThumbnailHandler(environment));
  }

  public static void main(String[] args) throws IOException, InterruptedException {
    Map<String, String> environment = System.getenv();
    TimeUnit.NANOSECONDS.sleep(Delay.nanos(environment.getOrDefault("START_DELAY", "0s")));
    new Thumbnails(environment).serveUntilTerminated();
  }
}
