package dev.sojourn.autoscaler.forecast;

import dev.sojourn.autoscaler.Prediction;
import dev.sojourn.autoscaler.Tuning;
import dev.sojourn.autoscaler.learn.Conditions;
import dev.sojourn.autoscaler.learn.Demand;
import dev.sojourn.autoscaler.learn.FadingMean;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The pods for the load to come, for a function whose speed is known.
 *
 * <p>A {@link ControlChain} sees the load as a multiple of a base rate, and no one base suits all
 * traffic: a ramp is steady beside a short mean, and on/off traffic is simple beside its peak. So
 * four {@link TimeScale}s run side by side, and those whose orders would have cost least decide.
 */
public final class Planner {
  /** Seconds of the means that are bases. The last base is half the peak. */
  private static final double[] MEANS = {15, 60, 300};

  /** The level goes by the mean over half a pod start, within these seconds. */
  private static final double SHORTEST_MEAN = 2;

  private static final double LONGEST_MEAN = 30;

  /** After waking, the load is untypical for so many pod starts, and at least so many seconds. */
  private static final double SETTLING_STARTS = 3;

  private static final double LEAST_SETTLING = 10;

  /** Seconds for which a prediction is kept, and steps that it looks ahead. */
  private static final double PREDICTION_LIFE = 20;

  private static final int PREDICTION_STEPS = 12;

  /** A change in the pods' utilization by this much ends a prediction's life early. */
  private static final double UTILIZATION_STEP = 0.15;

  private final Tuning tuning;
  private final @Nullable Double fixedMargin;
  private final List<TimeScale> scales;
  private final List<FadingMean> means =
      Stream.generate(FadingMean::new).limit(MEANS.length).toList();
  private final FadingMean recent = new FadingMean();
  private final FadingMean latest = new FadingMean();
  private final FluidQueue.Lanes asServed = new FluidQueue.Lanes(1);
  private final SecondCutter cutter = new SecondCutter();
  private Conditions conditions;
  private FluidQueue queue;
  private final PeakRate peaks;
  private double foreseen;
  private double awakeFor;
  private double expectedMissRatio;
  private @Nullable Prediction prediction;
  private double predictedAt = Double.NEGATIVE_INFINITY;
  private int predictedFor;
  private double predictedUtilization;

  /** A fixed margin stands in for the solved policy, to measure what that is worth. */
  public Planner(Conditions conditions, Tuning tuning, @Nullable Double fixedMargin) {
    this.tuning = tuning;
    this.peaks = new PeakRate(tuning.youth());
    this.fixedMargin = fixedMargin;
    this.conditions = conditions;
    queue = new FluidQueue(conditions, tuning);
    scales = Stream.generate(() -> new TimeScale(tuning)).limit(MEANS.length + 1).toList();
  }

  /**
   * Takes a report's demand, which so many pods served.
   *
   * @param foreseenRate the part of it that a recurring peak accounts for
   * @param price of a miss, in multiples of the request's own work
   */
  public void observe(
      Demand demand, double foreseenRate, Conditions current, int ready, double price) {
    conditions = current;
    queue = new FluidQueue(current, tuning);
    foreseen = foreseenRate / current.batchSize();
    awakeFor += demand.interval();
    latest.fade(Math.exp(-demand.interval() / shortestMean()));
    latest.add(demand.requests() / current.batchSize(), demand.interval());
    cutter.add(
        demand, 1 / current.batchSize(), tenths -> advance(queue.slots(tenths), ready, price));
  }

  /** A request is a load for as long as it takes, so nothing shorter is averaged over. */
  private double shortestMean() {
    return Math.max(SHORTEST_MEAN, 2 * conditions.service().serviceTime());
  }

  private void advance(double[] slots, int ready, double price) {
    asServed.pods[0] = Math.max(1, ready);
    queue.play(slots, asServed);
    double came = Arrays.stream(slots).sum();
    expectedMissRatio = came > 0 ? Math.min(1, asServed.late[0] / came) : expectedMissRatio;
    // A peak that was foreseen is kept from the chain, which would hold pods for its return.
    double unforeseen = foreseen > 0 ? 1 - foreseen / Math.max(foreseen, latest.meanOr(0)) : 1;
    Arrays.setAll(slots, slot -> slots[slot] * unforeseen);
    double arrivals = came * unforeseen;

    double span = Math.max(shortestMean(), Math.min(LONGEST_MEAN, conditions.podStart() / 2));
    double rate = follow(recent, arrivals, span);
    double peak = peaks.add(rate, conditions.podStart());
    double[] bases = new double[MEANS.length];
    Arrays.setAll(bases, i -> follow(means.get(i), arrivals, Math.max(span, MEANS[i])));
    var second =
        new TimeScale.Second(
            queue,
            arrivals,
            rate,
            conditions.podStart(),
            withMargin(tuning.headroom() * peak, 2),
            price * dearness(peak, bases[MEANS.length - 1]));
    for (int i = 0; i < MEANS.length; i++) {
      scales.get(i).advance(second, slots, bases[i], fixedMargin);
    }
    scales.get(MEANS.length).advance(second, slots, peak / 2, fixedMargin);
  }

  /**
   * How much more a miss costs now than at the peak. An SLO is judged in windows of some minutes,
   * and a window with few requests has few misses to spend, so pods stay through a lull.
   */
  private double dearness(double peak, double windowMean) {
    double lull = Math.min(tuning.deepestLull(), peak / Math.max(1e-9, windowMean));
    return Math.pow(Math.max(1, lull), tuning.lullExponent());
  }

  /** A young mean is not padded with zeros, but it spans at least one request's time. */
  private double follow(FadingMean mean, double arrivals, double span) {
    mean.fade(Math.exp(-1 / span));
    mean.add(arrivals, 1);
    return mean.meanOr(0) * Math.min(1, mean.weight() / conditions.service().serviceTime());
  }

  /** The pods for a rate, and so many standard deviations of the requests that come with it. */
  private double withMargin(double rate, double deviations) {
    double load = rate / queue.capacity();
    return load + deviations * Math.sqrt(load / queue.room());
  }

  /** Pods, before rounding. */
  public double pods() {
    double least = best().cost() + 1e-9;
    double weights = 0;
    double pods = 0;
    for (TimeScale scale : scales) {
      double weight = Math.exp((1 - scale.cost() / least) / tuning.temperature());
      weights += weight;
      pods += weight * scale.wish();
    }
    return pods / weights + withMargin(foreseen, 1);
  }

  private TimeScale best() {
    return Collections.min(scales, Comparator.comparingDouble(TimeScale::cost));
  }

  /** Requests a second: lately, and the highest such mean of about the last hour. */
  public double rate() {
    return (recent.meanOr(0) + foreseen) * conditions.batchSize();
  }

  public double peakRate() {
    return peaks.rate() * conditions.batchSize();
  }

  /** The miss ratio that the model gives for the last second, with the pods that were there. */
  public double expectedMissRatio() {
    return expectedMissRatio;
  }

  /**
   * The pods that carry the present load and clear a backlog of late requests; 0 if there is none.
   * New pods can take only what waits, and what is yet to come.
   */
  public double podsToCatchUp(double inFlight, double waiting, double late, int ready) {
    double backlog = Math.max(late, inFlight + waiting - queue.room() * ready);
    if (backlog <= 0) {
      return 0;
    }
    double seconds = Math.max(1, latest.weight());
    double rate =
        latest.meanOr(0) * latest.weight() / Math.max(seconds, conditions.service().serviceTime());
    // Less the standard error that chance alone would give it.
    double sureRate = Math.max(0, rate - Math.sqrt(rate / seconds));
    double drainTime = Math.max(tuning.drainTime(), conditions.podStart());
    // The backlog grows while new pods start.
    double growth = conditions.podStart() * Math.max(0, sureRate - ready * queue.capacity());
    double pods = (sureRate + (backlog + growth) / drainTime) / queue.capacity();
    return Math.min(pods, ready + Math.floor(waiting + sureRate * conditions.podStart()));
  }

  /**
   * What is expected of an order; null if it is too small for the load, so latency has no bound.
   */
  public @Nullable Prediction predict(int pods, boolean oldestFirst, double now) {
    double rate = means.get(0).meanOr(latest.meanOr(0)) + foreseen;
    double utilization = rate / queue.capacity() / pods;
    if (now - predictedAt >= PREDICTION_LIFE
        || Math.abs(pods - predictedFor) > 0.1 * predictedFor
        || Math.abs(utilization - predictedUtilization) > UTILIZATION_STEP) {
      predictedAt = now;
      predictedFor = pods;
      predictedUtilization = utilization;
      TimeScale best = best();
      TimeScale.Outlook outlook =
          best.wish() > 1
              ? best.outlook(queue, pods / best.wish(), PREDICTION_STEPS)
              : new TimeScale.Outlook(pods, 0);
      prediction = SteadyQueue.predict(conditions, pods, rate, oldestFirst, outlook);
    }
    return prediction;
  }

  /** Whether the function has been awake for long enough to judge by. */
  public boolean settled() {
    return awakeFor > Math.max(LEAST_SETTLING, SETTLING_STARTS * conditions.podStart());
  }

  /** Whether it has seen too few seconds for a rate. */
  public boolean justWoken() {
    return awakeFor < SHORTEST_MEAN;
  }

  public boolean awake() {
    return awakeFor > 0;
  }

  /** Forgets the present load, and keeps what has been learned. */
  public void sleep() {
    if (awake()) {
      scales.forEach(TimeScale::sleep);
      means.forEach(mean -> mean.fade(0));
      recent.fade(0);
      latest.fade(0);
      asServed.clear();
      awakeFor = 0;
    }
  }
}
