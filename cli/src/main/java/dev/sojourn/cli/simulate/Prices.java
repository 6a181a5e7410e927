package dev.sojourn.cli.simulate;

import dev.sojourn.cli.input.BadInputException;
import dev.sojourn.simulator.cluster.Outcome;
import picocli.CommandLine.Option;

/** The flags that turn a run into money, in any currency. */
final class Prices {
  @Option(names = "--price-per-pod-hour", paramLabel = "PRICE", description = "Adds the cost.")
  private double podHour;

  @Option(names = "--price-per-request", paramLabel = "PRICE", description = "Adds to the cost.")
  private double request;

  void check() {
    if (podHour < 0 || request < 0) {
      throw new BadInputException("a price must be 0 or more");
    }
  }

  boolean given() {
    return podHour > 0 || request > 0;
  }

  double cost(Outcome run) {
    return podHour * run.pods().podSeconds() / 3600 + request * (double) run.requests().count();
  }
}
