package dev.sojourn.autoscaler;

import dev.sojourn.dispatch.LoadReport;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Step 2, learn: all that is known of a function, set against what its user asks. */
final class Learning {
  /** The concurrency limit until one is learned. */
  private static final int FIRST_LIMIT = 4;

  private static final int HIGHEST_LIMIT = 1000;

  /** Streams are not timed, so their cost is unknown. Without a user's limit a pod gets so many. */
  private static final int STREAMS_PER_POD = 100;

  /** Where the SLO is out of reach, pods keep latency within this multiple of the least. */
  private static final double SECOND_BEST = 1.5;

  /** No finite number of pods gives quite the least latency. */
  private static final double NEAREST = 1.05;

  private static final double BURSTINESS_MEMORY = 120;

  private final ServiceLearner service = new ServiceLearner();
  private final PodStartLearner podStart = new PodStartLearner();
  private final FadingMean burstiness = new FadingMean();
  private ScalingSettings settings;
  private double streams;

  Learning(ScalingSettings settings) {
    this.settings = settings;
    burstiness.add(5, 5);
  }

  void resume(Profile profile) {
    service.resume(profile, settings);
    podStart.observe(profile.podStart());
  }

  void reconfigure(ScalingSettings changed) {
    settings = changed;
    service.refit(changed);
  }

  void observe(LoadReport report) {
    service.observe(report, settings);
    streams = report.occupancy().meanStreams();
    double dispersion = report.arrivals().dispersion(report.interval());
    if (Double.isFinite(dispersion)) {
      burstiness.fade(Math.exp(-report.interval() / BURSTINESS_MEMORY));
      burstiness.add(dispersion * report.interval(), report.interval());
    }
  }

  void observePodStart(double seconds) {
    podStart.observe(seconds);
  }

  void templateChanged() {
    service.startAfresh();
    podStart.doubt();
  }

  ScalingSettings settings() {
    return settings;
  }

  boolean sloAttainable() {
    return service.sloAttainable();
  }

  @Nullable Double leastLatency() {
    ServiceModel model = service.model();
    return model == null ? null : model.leastLatency();
  }

  /** The limit for the dispatcher, which counts streams against it. */
  int concurrencyLimit(int ready) {
    double streamsEach = Math.min(STREAMS_PER_POD, Math.ceil(streams / Math.max(1, ready)));
    return requestLimit() + (settings.concurrency() == null ? (int) streamsEach : 0);
  }

  /** The pods that streams take up. */
  double streamPods() {
    Integer given = settings.concurrency();
    return streams / (given == null ? STREAMS_PER_POD : given);
  }

  /** The most requests, streams apart, that a pod holds. */
  int requestLimit() {
    Integer given = settings.concurrency();
    ServiceModel model = service.model();
    if (given != null || model == null) {
      return given == null ? FIRST_LIMIT : given;
    }
    // Twice the parallelism keeps a pod busy. Beyond that a request is better off in the common
    // queue, from where it goes to whichever pod is free first.
    double parallelism = model.sharing().parallelism();
    int most = (int) Math.min(HIGHEST_LIMIT, Math.round(2 * parallelism));
    int inTime = model.sharing().mostWithin(latencyGoal(model) / model.leastLatency(), most);
    return service.knowsParallelism() ? inTime : Math.max(inTime, (int) parallelism + 1);
  }

  /** Null until a request has been served. */
  @Nullable Conditions conditions() {
    ServiceModel model = service.model();
    return model == null
        ? null
        : new Conditions(
            model,
            Math.min(HIGHEST_LIMIT, requestLimit()),
            latencyGoal(model),
            settings.errorBudget(),
            podStart.seconds(),
            Math.max(1, burstiness.meanOr(1)));
  }

  Optional<Profile> profile() {
    return Optional.ofNullable(service.model())
        .map(
            model ->
                new Profile(
                    Profile.VERSION,
                    model.serviceTime(),
                    model.cv(),
                    model.sharing().parallelism(),
                    model.sharing().contention(),
                    podStart.seconds()));
  }

  private double latencyGoal(ServiceModel model) {
    double slack = service.sloAttainable() ? NEAREST : SECOND_BEST;
    return Math.max(settings.sloLatency(), slack * model.leastLatency());
  }
}
