package dev.sojourn.autoscaler.forecast;

/** The pods to order for a forecast load, at each of a ladder of rungs from bold to cautious. */
public interface Margins {
  int RUNGS = 12;

  /** The rung for a load of which nothing is known yet. */
  int FIRST_RUNG = 4;

  /** Fills {@code pods} by rung. The counts are not yet rounded up. */
  void pods(double load, double[] pods);

  /** The same share of spare pods at any load, which the chain's margins are measured against. */
  static Margins fixed() {
    double[] factors = {1, 1.05, 1.1, 1.17, 1.25, 1.35, 1.5, 1.75, 2.1, 2.7, 3.6, 5};
    return (load, pods) -> {
      for (int rung = 0; rung < RUNGS; rung++) {
        pods[rung] = load * factors[rung];
      }
    };
  }
}
