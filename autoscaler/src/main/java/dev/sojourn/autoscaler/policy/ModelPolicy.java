package dev.sojourn.autoscaler.policy;

import dev.sojourn.autoscaler.Tuning;
import dev.sojourn.autoscaler.forecast.Planner;
import dev.sojourn.autoscaler.forecast.SteadyQueue;
import dev.sojourn.autoscaler.learn.Conditions;
import dev.sojourn.autoscaler.learn.Learning;
import dev.sojourn.autoscaler.learn.PodCensus;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.Occupancy;
import org.jspecify.annotations.Nullable;

/** Model mode: the chain's order, and what only the present can tell. */
public final class ModelPolicy implements Policy {

  /** Without a model to go by, the count grows to this many pods, or this many times the ready. */
  private static final int STEP = 4;

  /** A request is beyond the model after this many times the longest that it expects. */
  private static final double UNEXPECTED = 4;

  /** Seconds. A shorter hold-up may be a pause for garbage collection. */
  private static final double LEAST_HOLD_UP = 0.5;

  /** Seconds between two solves of the queue for request classes. */
  private static final double CLASS_PERIOD = 5;

  private final Learning learning;

  private final ClassMisses classMisses = new ClassMisses();
  private final Tuning tuning = Tuning.defaults();
  private final ErrorBudget budget = new ErrorBudget(tuning);
  private final Correction correction = new Correction();

  private final Bottleneck bottleneck = new Bottleneck();
  private final @Nullable Double fixedMargin;
  private FoundPods found = new FoundPods();
  private @Nullable Planner planner;
  private String mainClass;
  private Occupancy occupancy = Occupancy.NONE;
  private boolean blocked;
  private int ready;

  /** The pods that were ready for the whole of the last report. */
  private int tried;

  private double catchingUp;
  private int podsForEveryClass;
  private double classesCheckedAt = Double.NEGATIVE_INFINITY;
  private int wished;
  private boolean obeyed = true;

  /** See {@link ScalingMode.FixedMargin} for the margin, which is usually null. */
  public ModelPolicy(Learning learning, @Nullable Double fixedMargin) {
    this.fixedMargin = fixedMargin;
    this.learning = learning;

    this.mainClass = learning.mainClass();
  }

  @Override
  public void observe(LoadReport report, double now) {
    occupancy = report.occupancy();
    tried = ready;
    if (!mainClass.equals(learning.mainClass())) {
      // The forecasts so far count requests of another cost.
      mainClass = learning.mainClass();
      found = planner == null ? found : new FoundPods();
      planner = null;
      bottleneck.forget();
    }
    found.observe(report.interval());
    Conditions conditions = report.active() || awake() ? learning.conditions() : null;
    if (conditions == null) {
      return;
    }
    if (planner == null) {
      planner = new Planner(conditions, tuning, fixedMargin);
    }
    PodCensus pods = learning.pods();
    planner.observe(
        learning.demand(),
        learning.foreseenRate(),
        conditions,
        pods.serving(ready),
        budget.price(conditions.errorBudget()));
    blocked = isBlocked(report, conditions);
    if (!blocked && !pods.outage()) {
      bottleneck.observe(
          report, pods.serving(ready), learning.demand().requests(), learning.served(), conditions);
    }
    if (planner.settled() && pods.ejected() + pods.broken() == 0 && !bottleneck.found()) {
      correct(report, conditions, planner.expectedMissRatio());
    }
  }

  @Override
  public Order order(double now, int ordered, int readyNow) {
    found.find(ordered);
    ready = readyNow;
    obeyed = ordered >= wished;

    Conditions conditions = learning.conditions();
    Order order =
        conditions != null && planner != null && planner.awake()
            ? byModel(conditions, planner, ordered, now)
            : byConcurrency(ordered);
    wished = order.replicas();
    return order;
  }

  @Override
  public boolean atBottleneck() {
    return bottleneck.found();
  }

  @Override
  public void sleep() {
    found.release();
    bottleneck.forget();
    ready = 0;
    wished = 0;
    if (planner != null) {
      planner.sleep();
    }
  }

  private boolean awake() {
    return planner != null && planner.awake();
  }

  /**
   * Whether requests wait while most pods are taken by some that last far longer than the model
   * allows. Their ends would teach it that, but too late for those who wait.
   */
  private boolean isBlocked(LoadReport report, Conditions conditions) {
    if (occupancy.waiting() == 0) {
      return false;
    }
    double longest =
        conditions.objectives().stream()
                .mapToDouble(each -> each.own().leastLatency())
                .max()
                .orElseThrow()
            * conditions.service().sharing().slowdown(conditions.limit());
    double unexpected = Math.max(LEAST_HOLD_UP, UNEXPECTED * longest);
    boolean fullOfStreams = learning.slotLimit() != null && 2 * learning.streamPods() >= ready;
    long taken =
        report.pods().stream()
            .filter(pod -> !pod.draining() && !pod.health().ejected() && !pod.health().warming())
            .filter(pod -> pod.completions() == 0 && pod.inFlight() > 0)
            .filter(
                pod ->
                    pod.oldestSeconds() > unexpected || (fullOfStreams && pod.busySeconds() == 0))
            .count();
    return taken > 0 && 2 * taken >= learning.pods().serving(ready);
  }

  private void correct(LoadReport report, Conditions conditions, double expectedMissRatio) {
    ClassMisses.Steering seen = classMisses.observe(report, learning, conditions.errorBudget());
    if (obeyed) {
      budget.observe(seen.misses(), seen.requests(), report.interval(), conditions.errorBudget());
    }
    boolean podsHelp = obeyed && ready >= wished && occupancy.peak() > ready;
    correction.observe(
        seen.misses(),
        expectedMissRatio * seen.requests(),
        seen.requests(),
        report.interval(),
        conditions,
        podsHelp);
  }

  private Order byConcurrency(int ordered) {
    double open = inFlight() + occupancy.waiting();
    int pods = podsForOpenRequests();
    Order order =
        new Order(pods, Reasons.byConcurrency(pods, open, learning))
            .loweredTo(step(), "until those have been tried");
    if (open > 0) {
      return order.raisedTo(ordered, "until they have ended");
    }
    found.releaseIfSettled();
    return found.keep(order, ordered);
  }

  private int podsForOpenRequests() {
    double open = inFlight() + occupancy.waiting();
    return roundUp(open / learning.requestLimit() + learning.streamPods());
  }

  private int step() {
    return STEP * Math.max(1, Math.min(tried, ready));
  }

  private Order byModel(Conditions conditions, Planner known, int ordered, double now) {
    double planned = known.pods() + learning.streamPods();
    double perArrival = learning.meanWeight() / conditions.batchSize();
    double toCatchUp =
        known.podsToCatchUp(
            inFlight() * Math.min(1, learning.meanWeight()),
            occupancy.waiting() * perArrival,
            occupancy.late() * perArrival,
            learning.pods().serving(ready));
    // The backlog swings from second to second, and each dip would cancel pods that are starting.
    catchingUp = toCatchUp > 0 && ready < ordered ? Math.max(catchingUp, toCatchUp) : toCatchUp;
    if (now - classesCheckedAt >= CLASS_PERIOD) {
      classesCheckedAt = now;
      podsForEveryClass =
          conditions.objectives().size() > 1
              ? SteadyQueue.podsForEveryClass(conditions, learning.meanRate())
              : 0;
    }
    int pods = whole(planned, ordered);
    Order wanted =
        new Order(pods, Reasons.byModel(pods, known, conditions, learning))
            .raisedTo(podsForEveryClass, "so that quick requests find a free slot")
            .raisedTo(
                whole(planned * correction.factor(), ordered),
                "as more requests are late than the model expects")
            .raisedTo(whole(catchingUp + learning.streamPods(), ordered), "to clear a backlog");
    Order order =
        bottleneck
            .restrain(wanted, ready)
            .raisedTo(
                blocked ? Math.min(Math.max(ordered, step()), podsForOpenRequests()) : 0,
                "as requests wait behind some that take far longer than usual")
            .raisedTo(
                Math.min(ordered, roundUp(inFlight() / conditions.limit())),
                "for the requests in flight");
    if (!known.settled()) {
      order = found.keep(order, ordered);
    }
    if (known.justWoken() && occupancy.waiting() > 0) {
      order = order.raisedTo(ordered, "until the load has been measured");
    }
    return order.with(
        known.predict(
            learning.settings().bound(order.replicas()), learning.settings().oldestFirst(), now));
  }

  private double inFlight() {
    return Math.max(0, occupancy.inFlight() - occupancy.meanStreams());
  }

  /** The count stays until the wish is a whole pod below it, so that it does not flap. */
  private int whole(double wish, int ordered) {
    boolean stays = wish <= ordered + tuning.roundUp() && wish >= ordered - 1;
    return Math.max(1, stays ? ordered : (int) Math.ceil(wish - tuning.roundUp()));
  }

  private static int roundUp(double pods) {
    return (int) Math.max(1, Math.ceil(pods - 1e-9));
  }
}
