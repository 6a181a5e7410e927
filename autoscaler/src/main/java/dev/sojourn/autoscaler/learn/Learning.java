package dev.sojourn.autoscaler.learn;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.sojourn.autoscaler.KeepWarm;
import dev.sojourn.autoscaler.Profile;
import dev.sojourn.autoscaler.ScalingMode;
import dev.sojourn.autoscaler.ScalingSettings;
import dev.sojourn.autoscaler.Sharing;
import dev.sojourn.reports.Arrivals;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.PodLoad;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** All that is known of a function, set against what its user asks. */
public final class Learning {
  /** No finite number of pods gives quite the least latency. */
  static final double NEAREST = 1.05;

  /** The concurrency limit until one is learned. */
  private static final int FIRST_LIMIT = 4;

  private static final double PATIENT_STARTS = 4;
  private static final int HIGHEST_LIMIT = 1000;

  /** Where pods have shown no limit, there is one for so many streams, and none is kept out. */
  private static final int STREAMS_PER_POD = 100;

  private static final int MOST_STREAM_SLOTS = 10_000;

  /** Where the SLO is out of reach, pods keep latency within this multiple of the least. */
  private static final double SECOND_BEST = 1.5;

  private static final double BURSTINESS_MEMORY = 120;

  /** Arrivals count as Poisson as if that had been seen for this many seconds. */
  private static final double POISSON_PRIOR = 5;

  /** Seconds under which a warm-up or a stream's time is left out of the profile. */
  private static final double NEGLIGIBLE = 0.05;

  private final RequestMix mix;
  private final PodLimitLearner podLimit = new PodLimitLearner();
  private final PodStartLearner podStart = new PodStartLearner();
  private final FadingMean burstiness = new FadingMean();
  private final FadingMean weight = new FadingMean();
  private final BatchLearner batches = new BatchLearner();
  private final Streams streams = new Streams();
  private final KeepWarmLearner keepWarm;
  private ScalingSettings settings;
  private Demand demand = Demand.NONE;
  private PodCensus pods = PodCensus.NONE;
  private boolean hasStreamSlots = true;
  private double foreseenRate;

  public Learning(ScalingSettings settings) {
    this.settings = settings;
    mix = new RequestMix(settings.objectives());
    keepWarm = new KeepWarmLearner(settings);
    burstiness.add(POISSON_PRIOR, POISSON_PRIOR);
  }

  public void resume(Profile profile) {
    mix.resume(profile);
    podLimit.resume(profile.podLimit());
    podStart.observe(profile.podStart());
    Optional.ofNullable(profile.warmUp()).ifPresent(podStart::observeWarmUp);
    Optional.ofNullable(profile.streamTime()).ifPresent(streams::resume);
    keepWarm.resume(profile.keepWarm(), settings);
  }

  public void reconfigure(ScalingSettings changed) {
    settings = changed;
    mix.reconfigure(changed.objectives());
    keepWarm.reconfigure(changed, podStart.seconds());
  }

  public void observe(LoadReport report, double now) {
    if (!report.active()) {
      demand = new Demand(0, Arrivals.NONE, report.interval());
      pods = PodCensus.NONE;
      streams.observe(report, 0);
      return;
    }
    hasStreamSlots = report.hasStreamSlots();
    pods = PodCensus.of(report.pods());
    demand = mix.observe(report, requestLimit());
    weight.fade(Math.exp(-report.interval() / POISSON_PRIOR));
    weight.add(demand.requests(), (double) report.arrivals().count());
    streams.observe(report, mix.served());
    podLimit.observe(report);
    for (PodLoad pod : report.pods()) {
      Optional.ofNullable(pod.health().warmUpSeconds()).ifPresent(podStart::observeWarmUp);
    }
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
    mix.startAfresh();
    podLimit.forget();
    batches.forget();
    podStart.doubt();
  }

  public ScalingSettings settings() {
    return settings;
  }

  /** Of the last report. */
  public Demand demand() {
    return demand;
  }

  /** Takes the {@link #foreseenRate} of the last report, before the policy observes it. */
  public void foresee(double rate) {
    foreseenRate = rate;
  }

  /**
   * The part of the present rate that a trusted recurring pattern accounts for, in the unit of
   * {@link #demand} a second; 0 without one. It is no surprise, so a policy need keep no pods in
   * reserve for its return. The demand that comes may be less.
   */
  public double foreseenRate() {
    return foreseenRate;
  }

  /** Of the last report, as requests of the main class. */
  public double served() {
    return mix.served();
  }

  public PodCensus pods() {
    return pods;
  }

  /** The demand of about the last minute, in requests a second. */
  public double meanRate() {
    return mix.rate(requestLimit());
  }

  /** The class whose requests are the unit of {@link #demand}. */
  public String mainClass() {
    return mix.main().objective().name();
  }

  /** The part of a main request that a recent arrival has been, on average. */
  public double meanWeight() {
    return weight.meanOr(1);
  }

  public KeepWarm keepWarm() {
    return keepWarm.choice();
  }

  /** Seconds from a pod's order until it serves at full speed. */
  public double podStart() {
    return podStart.seconds() + podStart.warmUp();
  }

  public boolean sloAttainable() {
    return mix.active().stream().allMatch(part -> part.service.sloAttainable());
  }

  public boolean sloAttainable(String requestClass) {
    return mix.partNamed(requestClass).service.sloAttainable();
  }

  /** Of a class whose objective is out of reach, or else of the main one. */
  public @Nullable Double leastLatency() {
    ServiceModel model =
        mix.active().stream()
            .filter(part -> !part.service.sloAttainable())
            .findFirst()
            .orElse(mix.main())
            .service
            .model();
    return model == null ? null : model.leastLatency();
  }

  /** Null until one of the class's requests has been served. */
  public @Nullable Double serviceTime(String requestClass) {
    ServiceModel model = mix.partNamed(requestClass).service.model();
    return model == null ? null : model.serviceTime();
  }

  /** Null unless pods have shed or died under load. */
  public @Nullable Integer podLimit() {
    return podLimit.limit();
  }

  /** The limit for the dispatcher. A gateway without stream slots counts streams against it. */
  public int concurrencyLimit(int ready) {
    if (limitIsGiven()) {
      return settings.concurrencyOr(1);
    }
    double streamsEach = Math.min(STREAMS_PER_POD, Math.ceil(streams.open() / Math.max(1, ready)));
    return requestLimit() + (hasStreamSlots ? 0 : (int) streamsEach);
  }

  public int streamSlots() {
    Integer slots = slotLimit();
    return limitIsGiven()
        ? 0
        : slots == null ? MOST_STREAM_SLOTS : Math.min(MOST_STREAM_SLOTS, slots - requestLimit());
  }

  /** The most that a pod holds, streams included; null if nothing bounds its streams. */
  public @Nullable Integer slotLimit() {
    Integer learned = podLimit.limit();
    if (!limitIsGiven()) {
      return learned;
    }
    return Math.min(settings.concurrencyOr(1), requireNonNullElse(learned, Integer.MAX_VALUE));
  }

  /** The pods that streams take up, beyond what {@link #conditions} allows for. */
  public double streamPods() {
    Integer slots = slotLimit();
    return slots == null ? streams.open() / STREAMS_PER_POD : streams.lasting() / slots;
  }

  /** The most requests, streams apart, that a pod holds. */
  public int requestLimit() {
    int most = requireNonNullElse(slotLimit(), HIGHEST_LIMIT);
    ServiceModel model = mix.main().service.model();
    if (limitIsGiven()) {
      return most;
    }
    if (mix.oneAtATime()) {
      return 1;
    }
    if (model == null) {
      // An SLO with time for several pod starts suggests long jobs, which must not share on a
      // guess.
      boolean patient = settings.sloLatency() > PATIENT_STARTS * podStart.seconds();
      return Math.min(most, patient ? 1 : FIRST_LIMIT);
    }
    // Twice the parallelism keeps a pod busy. Beyond that a request is better off in the common
    // queue, from where it goes to whichever pod is free first.
    int busy = (int) Math.min(HIGHEST_LIMIT, Math.round(2 * model.sharing().parallelism()));
    if (!mix.main().service.knowsParallelism()) {
      return Math.min(most, Math.max(FIRST_LIMIT, busy));
    }
    double slack = objectives().stream().mapToDouble(Objective::slack).min().orElseThrow();
    return Math.min(most, model.sharing().mostWithin(slack, busy));
  }

  /** Null until a request has been served. */
  public @Nullable Conditions conditions() {
    ServiceModel model = mix.main().service.model();
    if (model == null) {
      return null;
    }
    List<Objective> objectives = objectives();
    Objective main = objectives.get(0);
    BatchLearner.Grown grown = batches.grow(model, main.latency());
    objectives.set(0, new Objective(grown.service(), main.latency(), main.errorBudget()));
    // Arrivals that count for less each are smoother as work.
    double bursts = 1 + Math.max(0, burstiness.meanOr(1) - 1) * Math.min(1, meanWeight());
    Conditions byWork =
        new Conditions(
            grown.service(),
            grown.size(),
            Math.min(HIGHEST_LIMIT, requestLimit()),
            objectives,
            podStart(),
            bursts);
    Integer slots = slotLimit();
    return slots == null || streams.seconds() < NEGLIGIBLE
        ? byWork
        : tighter(byWork, Math.min(HIGHEST_LIMIT, slots));
  }

  /**
   * A pod of streams runs out either of time to work or of slots, and the scarcer sets the count.
   */
  private Conditions tighter(Conditions byWork, int slots) {
    ServiceModel work = byWork.service();
    double working = slots * work.serviceTime() / (work.serviceTime() + streams.seconds());
    double slowdown = work.sharing().slowdown(1 + working * (slots - 1) / slots);
    double held = work.serviceTime() * slowdown + streams.seconds();
    Conditions bySlots =
        new Conditions(
            new ServiceModel(held, work.cv(), held, new Sharing(slots, 0)),
            byWork.batchSize(),
            slots,
            byWork.objectives().stream().map(objective -> objective.slowedBy(slowdown)).toList(),
            byWork.podStart(),
            byWork.burstiness());
    return bySlots.capacity() < byWork.capacity() ? bySlots : byWork;
  }

  private List<Objective> objectives() {
    List<Objective> objectives = new ArrayList<>();
    for (RequestMix.Part part : mix.active()) {
      ServiceModel model = requireNonNull(part.service.model());
      double slack = part.service.sloAttainable() ? NEAREST : SECOND_BEST;
      double latency = Math.max(part.objective().latency(), slack * model.leastLatency());
      objectives.add(new Objective(model, latency, part.objective().errorBudget()));
    }
    return objectives;
  }

  public Optional<Profile> profile() {
    return Optional.ofNullable(mix.main().service.model())
        .map(
            model ->
                new Profile(
                    Profile.VERSION,
                    model.serviceTime(),
                    model.cv(),
                    model.sharing().parallelism(),
                    model.sharing().contention(),
                    podStart.seconds(),
                    keepWarm.choice().seconds(),
                    null,
                    podStart.warmUp() < NEGLIGIBLE ? null : podStart.warmUp(),
                    podLimit.limit(),
                    streams.seconds() < NEGLIGIBLE ? null : streams.seconds(),
                    mix.speeds()));
  }

  private boolean limitIsGiven() {
    return settings.concurrency() != null || settings.mode() instanceof ScalingMode.PerRequest;
  }
}
