package dev.sojourn.autoscaler.learn;

import dev.sojourn.autoscaler.ClassObjective;
import dev.sojourn.autoscaler.Profile;
import dev.sojourn.autoscaler.Sharing;
import dev.sojourn.queueing.distribution.Distribution;
import dev.sojourn.reports.Histogram;
import dev.sojourn.reports.Service;
import org.jspecify.annotations.Nullable;

/** How fast a pod serves at each concurrency, and whether that has changed. */
final class ServiceLearner {
  /** An earlier model counts for as much as this many requests. */
  private static final double PRIOR_REQUESTS = 10;

  /** Recent service times show a change if they are this far off, and far beyond chance. */
  private static final double CHANGE = 0.15;

  private static final double STANDARD_ERRORS = 4;

  /** A fit costs more than a decision, so it waits until this share of the samples is new. */
  private static final double NEW_SHARE = 0.05;

  /** Requests. How they share a pod changes more rarely than their speed, and is harder to see. */
  private static final double SHAPE_MEMORY = 20_000;

  private static final double SHAPE_AFTER_CHANGE = 1000;

  private static final double LEAST_SERVICE_TIME = 1e-6;

  private final ServiceSamples lasting = new ServiceSamples(5000, 30);
  private final ServiceSamples recent = new ServiceSamples(20, 3);
  private final SharingFit shape = new SharingFit();
  private @Nullable ServiceModel model;
  private @Nullable ServiceModel prior;
  private double unfitted;
  private boolean knowsParallelism;
  private boolean attainable = true;

  void resume(Profile.Speed speed, ClassObjective objective) {
    double least =
        Distribution.lognormal(speed.serviceTime(), speed.serviceTimeCv())
            .quantile(objective.quantile());
    Sharing sharing = new Sharing(speed.parallelism(), speed.contention());
    model = new ServiceModel(speed.serviceTime(), speed.serviceTimeCv(), least, sharing);
    prior = model;
    attainable = least <= objective.latency();
  }

  /**
   * Takes one class's part of a report.
   *
   * @param soundLevels whether the time at each concurrency went into requests that were served
   */
  void observe(Service service, double interval, boolean soundLevels, ClassObjective objective) {

    if (service.levels().isEmpty()) {
      return;
    }
    // As a crowd builds up the short requests end first, so recent must span many service times.
    double pace = model == null ? 1 : Math.max(1, 8 * model.serviceTime());
    recent.add(service, interval / pace);
    if (model != null && hasChanged(model)) {
      forgetSpeed();
      shape.fade(Math.min(1, SHAPE_AFTER_CHANGE / shape.completions()));
    }
    double completions = (double) service.times().count();
    shape.fade(Math.exp(-Math.min(completions / SHAPE_MEMORY, interval / 60)));
    if (soundLevels) {
      service.levels().forEach(shape::add);
    }
    lasting.add(service, interval);
    unfitted += completions;
    if (unfitted > NEW_SHARE * lasting.count()) {
      refit(objective);
    }
  }

  /** Forgets the samples. The model stands until new ones outweigh it. */
  void startAfresh() {
    forgetSpeed();
    shape.fade(0);
    knowsParallelism = false;
  }

  private void forgetSpeed() {
    lasting.fade(0);
    recent.fade(0);
    prior = model;
  }

  void refit(ClassObjective objective) {
    double count = lasting.count();
    if (count < 0.5) {
      attainable = model == null || model.leastLatency() <= objective.latency();
      return;
    }
    unfitted = 0;
    boolean oneCore = lasting.showsOneCore();
    Sharing sharing =
        oneCore
            ? Sharing.ONE_AT_A_TIME
            : shape.refine(model == null ? Sharing.ONE_AT_A_TIME : model.sharing());
    knowsParallelism = oneCore || shape.showsLimit(sharing);
    double serviceTime = Math.max(LEAST_SERVICE_TIME, lasting.serviceTime(sharing));
    Histogram work = lasting.work();
    double cv = work.mean() > 0 ? work.cv() : 0;
    double scale = serviceTime / Math.max(LEAST_SERVICE_TIME, work.mean());
    double quantile = objective.quantile();

    double least = scale * work.quantile(quantile);
    double doubt = 3 * Math.sqrt(quantile * (1 - quantile) / count);
    double surely = count < 2.5 ? 0 : scale * work.quantile(Math.max(0, quantile - doubt));
    attainable = (attainable ? surely : least) <= objective.latency();
    model = withPrior(new ServiceModel(serviceTime, cv, least, sharing), count);
  }

  /** Null until a request has been served. */
  @Nullable ServiceModel model() {
    return model;
  }

  /** Whether requests that share a pod wait there for far longer ones to end. */
  boolean waitsInPod() {
    return shape.showsWaiting();
  }

  /** So many seconds of a pod's share, as a number of this class's requests. */
  double asRequests(double shareSeconds) {
    return model == null
        ? 0
        : shareSeconds / Math.max(LEAST_SERVICE_TIME, lasting.meanShare(model.serviceTime()));
  }

  /** False once it is beyond doubt that requests are too slow even with a pod each. */
  boolean sloAttainable() {
    return attainable;
  }

  /** Whether the model's parallelism is a limit that was met, rather than the most yet tried. */
  boolean knowsParallelism() {
    return knowsParallelism;
  }

  private boolean hasChanged(ServiceModel known) {
    if (recent.count() < 5 || lasting.count() < recent.count()) {
      return false;
    }
    double shift = Math.abs(Math.log(recent.serviceTime(known.sharing()) / known.serviceTime()));
    return shift > Math.max(CHANGE, STANDARD_ERRORS * known.cv() / Math.sqrt(recent.count()));
  }

  private ServiceModel withPrior(ServiceModel seen, double count) {
    if (prior == null || count >= PRIOR_REQUESTS) {
      prior = null;
      return seen;
    }
    double trust = count / PRIOR_REQUESTS;
    return new ServiceModel(
        trust * seen.serviceTime() + (1 - trust) * prior.serviceTime(),
        trust * seen.cv() + (1 - trust) * prior.cv(),
        trust * seen.leastLatency() + (1 - trust) * prior.leastLatency(),
        seen.sharing());
  }
}
