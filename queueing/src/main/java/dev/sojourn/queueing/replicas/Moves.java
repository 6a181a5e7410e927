package dev.sojourn.queueing.replicas;

import java.util.Arrays;

/**
 * How far the ready count moves towards the order in one interval. Pods finish independently, so
 * the number that do is binomial and no matrix exponential is needed.
 */
final class Moves {
  private static final double NEGLIGIBLE = 1e-12;

  /** For each gap, the probabilities of a run of moves, and the first move of that run. */
  private final double[][] laws;

  private final int[] firsts;
  private final int widestGap;

  Moves(Band band, Provisioning provisioning) {
    widestGap = band.states() - 1;
    laws = new double[2 * widestGap + 1][];
    firsts = new int[laws.length];
    double starts = -Math.expm1(-provisioning.interval() / provisioning.podStart());
    double stops = -Math.expm1(-provisioning.interval() / provisioning.podStop());
    for (int gap = -widestGap; gap <= widestGap; gap++) {
      double[] law = lawOfMove(gap, band.stride(), gap > 0 ? starts : stops);
      int from = 0;
      int to = law.length;
      while (law[from] == 0) {
        from++;
      }
      while (law[to - 1] == 0) {
        to--;
      }
      laws[gap + widestGap] = Arrays.copyOfRange(law, from, to);
      firsts[gap + widestGap] = Math.min(0, gap) + from;
    }
  }

  /** Adds {@code weight} times the law of the next ready state to {@code next}. */
  void spread(int ordered, int ready, double weight, double[] next) {
    double[] law = laws[ordered - ready + widestGap];
    int first = ready + firsts[ordered - ready + widestGap];
    for (int k = 0; k < law.length; k++) {
      next[first + k] += weight * law[k];
    }
  }

  /** Indexed from the lower end of the gap. Built outwards from the mode, so nothing underflows. */
  private static double[] lawOfMove(int gap, double stride, double chance) {
    int states = Math.abs(gap);
    int pods = (int) Math.round(states * stride);
    double[] law = new double[states + 1];
    int mode = Math.min(pods, (int) ((pods + 1) * chance));
    double total = 0;
    double weight = 1;
    for (int done = mode; done <= pods && weight > NEGLIGIBLE; done++) {
      total += deposit(law, gap > 0 ? done : pods - done, pods, weight);
      weight *= (pods - done) * chance / ((done + 1) * (1 - chance));
    }
    weight = 1;
    for (int done = mode - 1; done >= 0 && weight > NEGLIGIBLE; done--) {
      weight *= (done + 1) * (1 - chance) / ((pods - done) * chance);
      total += deposit(law, gap > 0 ? done : pods - done, pods, weight);
    }
    for (int k = 0; k <= states; k++) {
      law[k] /= total;
    }
    return law;
  }

  /** A count between two states is split between them so as to keep the mean. */
  private static double deposit(double[] law, int count, int pods, double weight) {
    double position = count == 0 ? 0 : (double) count * (law.length - 1) / pods;
    int below = (int) position;
    double above = position - below;
    law[below] += weight * (1 - above);
    if (above > 0) {
      law[below + 1] += weight * above;
    }
    return weight;
  }
}
