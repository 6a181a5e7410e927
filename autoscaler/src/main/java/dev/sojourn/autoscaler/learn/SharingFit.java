package dev.sojourn.autoscaler.learn;

import dev.sojourn.autoscaler.Sharing;
import dev.sojourn.reports.LevelLoad;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * Fits {@link Sharing} to the completions and the time spent at each concurrency, as a Poisson
 * regression. Of the curves that the data cannot tell apart it takes the one that promises least.
 */
final class SharingFit {
  private static final double[] CONTENTIONS = {0, 0.02, 0.05, 0.1, 0.2, 0.35};
  private static final double PARALLELISM_STEP = 1.1;

  /** Curves within this log-likelihood of the best are as good: two standard errors. */
  private static final double TOLERANCE = 2;

  /**
   * Pods that have shown no limit are credited with this much more than they have shown. Otherwise
   * they would never be given more, and nothing more would be learned.
   */
  private static final double REACH = 1.5;

  /**
   * And this much more for each completion, at low parallelism: a pod with few requests is likelier
   * to hold a long one, so the lowest levels look slower than they are.
   */
  private static final double MISFIT = 0.015;

  /** Waiting shows as this share of the rate alone, from so many completions of each kind on. */
  private static final double WAITING = 0.2;

  private static final double ENOUGH = 4.5;

  private record Scored(Sharing sharing, double likelihood) {}

  private double[] podSeconds = {};
  private double[] completions = {};

  void add(LevelLoad level) {
    if (podSeconds.length < level.concurrency()) {
      podSeconds = Arrays.copyOf(podSeconds, level.concurrency());
      completions = Arrays.copyOf(completions, level.concurrency());
    }
    podSeconds[level.concurrency() - 1] += level.podSeconds();
    completions[level.concurrency() - 1] += (double) level.completions();
  }

  /** Multiplies what is known by {@code keep}, from 0 to 1. */
  void fade(double keep) {
    for (int i = 0; i < podSeconds.length; i++) {
      podSeconds[i] *= keep;
      completions[i] *= keep;
    }
  }

  /** The known curve stands for as long as the data allow it and promise no more. */
  Sharing refine(Sharing known) {
    List<Scored> curves = new ArrayList<>();
    double best = Double.NEGATIVE_INFINITY;
    for (double parallelism : parallelisms()) {
      for (double contention : CONTENTIONS) {
        Sharing sharing = new Sharing(parallelism, contention);
        Scored curve = new Scored(sharing, likelihood(sharing));
        curves.add(curve);
        best = Math.max(best, curve.likelihood());
      }
    }
    double likeliest = best;
    Sharing least =
        curves.stream()
            .filter(curve -> likeliest - curve.likelihood() <= tolerance(curve.sharing()))
            .map(Scored::sharing)
            .findFirst()
            .orElse(known);
    Sharing bolder = new Sharing(least.parallelism() * REACH, least.contention());
    boolean unbounded = least.parallelism() >= 2 && best - likelihood(bolder) <= tolerance(bolder);
    Sharing fitted = unbounded ? bolder : least;
    boolean stands =
        best - likelihood(known) <= 2 * tolerance(known)
            && known.parallelism() * PARALLELISM_STEP >= fitted.parallelism();
    return stands ? known : fitted;
  }

  double completions() {
    return Arrays.stream(completions).sum();
  }

  /** The share of the completions that were at a concurrency above 1. */
  double sharedShare() {
    return completions() > 0 ? 1 - completions[0] / completions() : 0;
  }

  /**
   * Whether a pod completes far fewer of these requests beside others than alone. Taking turns on a
   * core cannot do that, but a server with one thread can, which finishes a longer request first.
   */
  boolean showsWaiting() {
    if (completions.length < 2
        || completions[0] < ENOUGH
        || completions() - completions[0] < ENOUGH) {
      return false;
    }
    double sharedRate =
        (completions() - completions[0]) / (Arrays.stream(podSeconds).sum() - podSeconds[0]);
    return sharedRate < WAITING * completions[0] / podSeconds[0];
  }

  private double tolerance(Sharing sharing) {
    return TOLERANCE + MISFIT * completions() / (sharing.parallelism() * sharing.parallelism());
  }

  /** Whether the data rule out that pods could work on twice as many requests at once. */
  boolean showsLimit(Sharing sharing) {
    Sharing twice = new Sharing(2 * sharing.parallelism(), sharing.contention());
    return likelihood(sharing) - likelihood(twice) > 2 * TOLERANCE;
  }

  /** How many times longer than alone the requests took, on average (by Little's law). */
  double meanSlowdown(Sharing sharing) {
    return overBusyTime(level -> level) / overBusyTime(sharing::speedup);
  }

  double meanSpeedup(Sharing sharing) {
    return overBusyTime(sharing::speedup);
  }

  /** The mean of a function of the concurrency, which is taken as 1 if no time was spent. */
  private double overBusyTime(DoubleUnaryOperator function) {
    double sum = 0;
    double seconds = 0;
    for (int i = 0; i < podSeconds.length; i++) {
      sum += podSeconds[i] * function.applyAsDouble(i + 1);
      seconds += podSeconds[i];
    }
    return seconds > 0 ? sum / seconds : 1;
  }

  /** In rising order, up to the highest concurrency seen. */
  private List<Double> parallelisms() {
    List<Double> values = new ArrayList<>();

    for (double value = 1; value < podSeconds.length; value = Math.ceil(value * PARALLELISM_STEP)) {
      values.add(value);
    }
    values.add(Math.max(1.0, podSeconds.length));
    return values;
  }

  /** Of the completions' levels, given their number; the service time cancels. */
  private double likelihood(Sharing sharing) {
    double total = 0;
    double work = 0;
    double logarithm = 0;
    for (int i = 0; i < podSeconds.length; i++) {
      double speedup = sharing.speedup(i + 1);
      total += completions[i];
      work += podSeconds[i] * speedup;
      logarithm += completions[i] * Math.log(speedup);
    }
    return work > 0 ? logarithm - total * Math.log(work) : 0;
  }
}
