package dev.sojourn.autoscaler.learn;

import dev.sojourn.autoscaler.KeepWarm;
import dev.sojourn.autoscaler.ScalingMode;
import dev.sojourn.autoscaler.ScalingSettings;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.Outcomes;
import java.util.Arrays;

/**
 * Chooses the keep-warm time from the gaps that the function's requests have really left, so it
 * needs no Poisson arrivals. The k-th pod is idle whenever fewer than k requests are present, and a
 * request is cold if that has lasted longer than the keep-warm time. Only PerRequest mode keeps
 * more than the first pod warm.
 */
final class KeepWarmLearner {

  /** A week, in seconds, so that nights and weekends are both remembered. */
  private static final double MEMORY = 7 * 86_400;

  /** The choice is reviewed after this many seconds, or at a cold start. */
  private static final double REVIEW = 10;

  /** The share of the error budget that is left to cold starts however many others are late. */
  private static final double LEAST_SHARE = 0.25;

  /** The gaps predict only roughly, so each real cold start too many lowers the aim by so many. */
  private static final double REPAYMENT = 4;

  private static final int MOST_PODS = 10_000;

  private final IdleGaps gaps = new IdleGaps();
  private double[] neededAt = {};
  private double requests;
  private double coldStarts;
  private double warmMisses;
  private double lastGap;
  private double gapEndedAt = Double.NEGATIVE_INFINITY;
  private double reviewedAt = Double.NEGATIVE_INFINITY;
  private boolean auto;
  private Scope scope;

  /** Seconds to keep pods for, at least, while there are too few requests to tell. */
  private double guess;

  private KeepWarm choice;

  /** The settings that decide which pods' gaps are recorded. */
  private record Scope(boolean everyPod, int minReplicas) {
    static Scope of(ScalingSettings settings) {
      return new Scope(settings.mode() instanceof ScalingMode.PerRequest, settings.minReplicas());
    }
  }

  KeepWarmLearner(ScalingSettings settings) {
    scope = Scope.of(settings);
    reconfigure(settings, 0);
  }

  void resume(double seconds, ScalingSettings settings) {
    guess = seconds;
    choice = choose(settings, 0);
  }

  void reconfigure(ScalingSettings settings, double podStart) {
    boolean otherPods = !Scope.of(settings).equals(scope);
    if (otherPods) {
      // The requests so far would count as warm, though their gaps were not recorded.
      scope = Scope.of(settings);
      fade(0);
      neededAt = new double[0];
    }
    if (otherPods || !auto) {
      guess = settings.keepWarm();
    }
    auto = settings.autoKeepWarm();
    choice = choose(settings, podStart);
  }

  void observe(LoadReport report, double now, ScalingSettings settings, double podStart) {
    if (!report.active()) {
      return;
    }
    Outcomes outcomes = report.outcomes();
    requests += (double) report.arrivals().count();
    coldStarts += (double) report.arrivals().cold();
    warmMisses += (double) (outcomes.sloMisses() - outcomes.coldMisses() - outcomes.errorMisses());
    if (scope.everyPod()) {
      int pods = (report.occupancy().peak() - 1) / settings.concurrencyOr(1) + 1;
      int most = Math.min(MOST_PODS, settings.maxReplicas());
      // The pods of minReplicas are never removed, so their gaps cause no cold start.
      observePods(scope.minReplicas(), Math.min(pods, most), report, now);
    } else if (scope.minReplicas() == 0) {
      observeFirstPod(report, now, podStart);
    }
    if (now - reviewedAt >= REVIEW || report.arrivals().cold() > 0) {
      fade(Double.isFinite(reviewedAt) ? Math.exp((reviewedAt - now) / MEMORY) : 1);
      reviewedAt = now;
      choice = choose(settings, podStart);
    }
  }

  KeepWarm choice() {
    return choice;
  }

  private void observePods(int first, int pods, LoadReport report, double now) {
    for (int pod = first; pod < pods; pod++) {
      gaps.add(need(pod, report, now), 1);
    }
  }

  /** With one pod to wait for, all who come while it starts are cold. */
  private void observeFirstPod(LoadReport report, double now, double podStart) {
    double gap = need(0, report, now);
    if (gap > lastGap || now - gapEndedAt > podStart) {
      lastGap = gap;
      gapEndedAt = now - report.interval() / 2;
    }
    gaps.add(lastGap, (double) report.arrivals().count());
  }

  /** Notes that a pod is needed, and returns for how long it had not been. */
  private double need(int pod, LoadReport report, double now) {
    if (pod >= neededAt.length) {
      int known = neededAt.length;
      neededAt = Arrays.copyOf(neededAt, pod + 1);
      Arrays.fill(neededAt, known, pod + 1, Double.NEGATIVE_INFINITY);
    }
    double gap = now - report.interval() - neededAt[pod];
    neededAt[pod] = now;
    return gap;
  }

  private KeepWarm choose(ScalingSettings settings, double podStart) {
    double seconds =
        settings.autoKeepWarm() ? least(settings.errorBudget(), podStart) : settings.keepWarm();
    if (requests == 0) {
      return new KeepWarm(seconds, null, null);
    }

    return new KeepWarm(seconds, Math.min(1, gaps.cold(seconds) / requests), coldStarts / requests);
  }

  private double least(double errorBudget, double podStart) {
    double budget = errorBudget * requests;
    double allowed = Math.max(LEAST_SHARE * budget, budget - warmMisses);
    // Less one standard deviation of a count, or the budget would be overspent half of the time.
    double safe = allowed - Math.sqrt(allowed);
    double repaid = Math.min(safe / 2, REPAYMENT * Math.max(0, coldStarts - safe));
    // Keeping a pod for less than it takes to start one saves nothing.
    double least = Math.max(podStart, gaps.leastKeepWarm(safe - repaid));
    boolean tooFewRequests = safe < gaps.cold(IdleGaps.LONGEST) + 1;
    return tooFewRequests ? Math.max(guess, least) : least;
  }

  private void fade(double keep) {
    gaps.fade(keep);
    requests *= keep;
    coldStarts *= keep;
    warmMisses *= keep;
  }
}
