package dev.sojourn.queueing.internal;

/** Erlang's loss formula. Load is in erlangs: the arrival rate times the mean service time. */
public final class Erlang {
  private Erlang() {}

  /** The blocking probability of {@code servers} servers, from that of one fewer. */
  public static double nextLoss(int servers, double load, double lossWithOneFewer) {
    return load * lossWithOneFewer / (servers + load * lossWithOneFewer);
  }

  /** Takes time in the root of the load: the recursion forgets a start far below its answer. */
  public static double loss(int servers, double load) {
    int start = (int) Math.max(0, Math.min(servers, load) - 8 * Math.sqrt(servers) - 20);
    double loss = start == 0 ? 1 : 1 - start / load;
    for (int count = start + 1; count <= servers && loss > 0; count++) {
      loss = nextLoss(count, load, loss);
      loss = loss < 1e-290 ? 0 : loss;
    }
    return loss;
  }
}
