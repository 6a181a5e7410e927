package dev.sojourn.cli.load;

import dev.sojourn.cli.input.BadInputException;

/** One of a load's requests. Its share of the load is its weight over the sum of all weights. */
public record Target(Request request, double weight) {
  private static final double MAX_WEIGHT = 1e9;

  public Target {
    if (!(weight > 0 && weight <= MAX_WEIGHT)) {
      throw new BadInputException("a weight must be above 0 and at most 1e9");
    }
  }
}
