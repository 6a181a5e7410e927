package dev.sojourn.benchmarks.scenarios;

import java.io.IOException;

/**
 * One row of the table.
 *
 * @param id its number, and a letter if the number has variants
 * @param seconds about how long it runs, so that the longest can go first
 */
record Scenario(String id, String title, String passCondition, int seconds, Script script) {
  /** Starts a function, sends it load and judges what happened. */
  interface Script {
    Verdict play(Trial trial) throws IOException, InterruptedException;
  }

  record Verdict(boolean passed, String measured) {}

  /** A number chooses all its variants. */
  boolean chosenBy(String argument) {
    return id.equals(argument) || id.replaceFirst("(?<=\\d)[a-z]$", "").equals(argument);
  }
}
