package dev.sojourn.autoscaler.learn;

import dev.sojourn.autoscaler.KeepWarm;
import dev.sojourn.autoscaler.Profile;
import dev.sojourn.autoscaler.ScalingMode;
import dev.sojourn.autoscaler.ScalingSettings;
import dev.sojourn.reports.LoadReport;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Step 2, learn: all that is known of a function, set against what its user asks. */
public final class Learning {
  /** The concurrency limit until one is learned. */
  private static final int FIRST_LIMIT = 4;

  private static final double PATIENT_STARTS = 4;

  private static final int HIGHEST_LIMIT = 1000;

  /** Streams are not timed, so their cost is unknown. Without a user's limit a pod gets so many. */
  private static final int STREAMS_PER_POD = 100;

  /** Where the SLO is out of reach, pods keep latency within this multiple of the least. */
  private static final double SECOND_BEST = 1.5;

  /** No finite number of pods gives quite the least latency. */
  private static final double NEAREST = 1.05;

  private static final double BURSTINESS_MEMORY = 120;

  /** Arrivals count as Poisson as if that had been seen for this many seconds. */
  private static final double POISSON_PRIOR = 5;

  private final ServiceLearner service = new ServiceLearner();
  private final PodStartLearner podStart = new PodStartLearner();
  private final FadingMean burstiness = new FadingMean();
  private final BatchLearner batches = new BatchLearner();
  private final KeepWarmLearner keepWarm;
  private ScalingSettings settings;
  private double streams;

  public Learning(ScalingSettings settings) {
    this.settings = settings;
    keepWarm = new KeepWarmLearner(settings);
    burstiness.add(POISSON_PRIOR, POISSON_PRIOR);
  }

  public void resume(Profile profile) {
    service.resume(profile, settings);
    podStart.observe(profile.podStart());
    keepWarm.resume(profile.keepWarm(), settings);
  }

  public void reconfigure(ScalingSettings changed) {
    settings = changed;
    service.refit(changed);
    keepWarm.reconfigure(changed, podStart.seconds());
  }

  public void observe(LoadReport report, double now) {
    streams = report.occupancy().meanStreams();
    if (!report.active()) {
      return;
    }
    service.observe(report, settings);
    keepWarm.observe(report, now, settings, podStart.seconds());
    if (report.batches().batches() > 0) {
      batches.observe(report.batches());
    } else if (report.service().times().count() > 0) {
      batches.forget();
    }
    double dispersion = report.arrivals().dispersion(report.interval());
    if (Double.isFinite(dispersion)) {
      burstiness.fade(Math.exp(-report.interval() / BURSTINESS_MEMORY));
      burstiness.add(dispersion * report.interval(), report.interval());
    }
  }

  public void observePodStart(double seconds) {
    podStart.observe(seconds);
  }

  public void templateChanged() {
    service.startAfresh();
    batches.forget();
    podStart.doubt();
  }

  public ScalingSettings settings() {
    return settings;
  }

  public KeepWarm keepWarm() {
    return keepWarm.choice();
  }

  public boolean sloAttainable() {
    return service.sloAttainable();
  }

  public @Nullable Double leastLatency() {
    ServiceModel model = service.model();
    return model == null ? null : model.leastLatency();
  }

  /** The limit for the dispatcher, which counts streams against it. */
  public int concurrencyLimit(int ready) {
    double streamsEach = Math.min(STREAMS_PER_POD, Math.ceil(streams / Math.max(1, ready)));
    return requestLimit() + (limitIsGiven() ? 0 : (int) streamsEach);
  }

  /** The pods that streams take up. */
  public double streamPods() {
    return streams / settings.concurrencyOr(STREAMS_PER_POD);
  }

  /** The most requests, streams apart, that a pod holds. */
  public int requestLimit() {
    ServiceModel model = service.model();
    if (limitIsGiven() || model == null) {
      // An SLO with time for several pod starts suggests long jobs, which must not share on a
      // guess.
      boolean patient = settings.sloLatency() > PATIENT_STARTS * podStart.seconds();
      return settings.concurrencyOr(limitIsGiven() || patient ? 1 : FIRST_LIMIT);
    }
    // Twice the parallelism keeps a pod busy. Beyond that a request is better off in the common
    // queue, from where it goes to whichever pod is free first.
    double parallelism = model.sharing().parallelism();
    int most = (int) Math.min(HIGHEST_LIMIT, Math.round(2 * parallelism));
    int inTime = model.sharing().mostWithin(latencyGoal(model) / model.leastLatency(), most);
    return service.knowsParallelism() ? inTime : Math.max(FIRST_LIMIT, most);
  }

  /** Null until a request has been served. */
  public @Nullable Conditions conditions() {
    ServiceModel model = service.model();
    if (model == null) {
      return null;
    }
    BatchLearner.Grown grown = batches.grow(model, latencyGoal(model));
    return new Conditions(
        grown.service(),
        grown.size(),
        Math.min(HIGHEST_LIMIT, requestLimit()),
        latencyGoal(model),
        settings.errorBudget(),
        podStart.seconds(),
        Math.max(1, burstiness.meanOr(1)));
  }

  public Optional<Profile> profile() {
    return Optional.ofNullable(service.model())
        .map(
            model ->
                new Profile(
                    Profile.VERSION,
                    model.serviceTime(),
                    model.cv(),
                    model.sharing().parallelism(),
                    model.sharing().contention(),
                    podStart.seconds(),
                    keepWarm.choice().seconds()));
  }

  private boolean limitIsGiven() {
    return settings.concurrency() != null || settings.mode() instanceof ScalingMode.PerRequest;
  }

  private double latencyGoal(ServiceModel model) {
    double slack = service.sloAttainable() ? NEAREST : SECOND_BEST;
    return Math.max(settings.sloLatency(), slack * model.leastLatency());
  }
}
