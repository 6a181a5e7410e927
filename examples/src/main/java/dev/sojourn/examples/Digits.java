package dev.sojourn.examples;

import java.io.IOException;
import java.util.Map;
import java.util.Random;

/** A model server. It trains a small network to read digits as it starts, then serves it. */
public final class Digits extends SampleServer {
  /** Fixed, so that every pod has the same model. */
  private static final long SEED = 1;

  /** Trains, with settings as the environment would give them. */
  public Digits(Map<String, String> environment) throws IOException {
    super(
        environment,
        new DigitHandler(
            new DigitNetwork(new Random(SEED)),
            Delay.nanos(environment.getOrDefault("CALL_TIME", "0s"))));
  }

  public static void main(String[] args) throws IOException {
    new Digits(System.getenv()).serveUntilTerminated();
  }
}
