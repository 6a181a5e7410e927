package dev.sojourn.benchmarks.interference;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;

/** Runs the system's own programs. */
public final class Commands {
  public static final int LINK_MEGABITS = 200;

  /**
   * For tc. A burst below 64 KiB would split segments, and spend half a core on timer interrupts.
   */
  public static final String LIMIT_LINK =
      "qdisc replace dev eth0 root tbf rate " + LINK_MEGABITS + "mbit burst 96kb latency 50ms";

  private Commands() {}

  /** Runs a line of words without a shell, and fails with its output if it does. */
  public static void run(String line) throws IOException, InterruptedException {
    Process process = new ProcessBuilder(line.split(" ", -1)).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    if (process.waitFor() != 0) {
      throw new IOException(line + ": " + output.strip());
    }
  }
}
