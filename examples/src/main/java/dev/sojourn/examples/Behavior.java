package dev.sojourn.examples;

import java.util.List;
import java.util.random.RandomGenerator;

/**
 * What the sample does with one request. Its times are already drawn.
 *
 * @param size of the picture; 0 answers with text
 * @param failure the status to answer with at once; 0 for none
 * @param tokens how many events to stream; 0 answers in one piece
 */
record Behavior(
    long waitNanos,
    boolean shared,
    long cpuNanos,
    int size,
    int failure,
    boolean hang,
    int tokens,
    long tokenNanos,
    boolean earlyHead) {

  /** The settings that a query or a switch may give. The others are the pod's own. */
  static final List<String> NAMES =
      List.of(
          "WAIT", "SHARED", "CPU", "SIZE", "FAIL", "HANG", "TOKENS", "TOKEN_TIME", "EARLY_HEAD");

  private static final int MAX_SIZE = 1024;
  private static final int MAX_TOKENS = 10_000;

  static Behavior of(Settings settings, RandomGenerator random) {
    boolean drawsByDefault =
        !settings.has("WAIT") && !settings.has("CPU") && !settings.has("TOKENS");
    return new Behavior(
        settings.nanos("WAIT", random),
        settings.flag("SHARED"),
        settings.nanos("CPU", random),
        settings.number("SIZE", 1, MAX_SIZE, drawsByDefault ? 128 : 0),
        settings.errorStatus("FAIL", 0),
        settings.flag("HANG"),
        settings.number("TOKENS", 1, MAX_TOKENS, 0),
        settings.nanos("TOKEN_TIME", random),
        settings.flag("EARLY_HEAD"));
  }
}
