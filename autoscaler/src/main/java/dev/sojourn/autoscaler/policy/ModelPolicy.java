package dev.sojourn.autoscaler.policy;

import dev.sojourn.autoscaler.forecast.Blend;
import dev.sojourn.autoscaler.forecast.Margins;
import dev.sojourn.autoscaler.forecast.Planner;
import dev.sojourn.autoscaler.forecast.Predictor;
import dev.sojourn.autoscaler.learn.Conditions;
import dev.sojourn.autoscaler.learn.Learning;
import dev.sojourn.autoscaler.learn.PodCensus;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.Occupancy;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Model mode: joins the plan, its corrections and the backlog into one order. */
public final class ModelPolicy implements Policy {
  /** A pod goes only when the wish is this far below the count that would do without it. */
  private static final double HYSTERESIS = 0.1;

  /** Without a model to go by, the count grows to this many pods, or this many times the ready. */
  private static final int STEP = 4;

  /** A request is beyond the model after this many times the longest that it expects. */
  private static final double UNEXPECTED = 4;

  /** Seconds. A shorter hold-up may be a pause for garbage collection. */
  private static final double LEAST_HOLD_UP = 0.5;

  private final Learning learning;
  private final Function<Conditions, Margins> marginsFor;
  private final ClassMisses classMisses = new ClassMisses();
  private final ErrorBudget budget = new ErrorBudget();
  private final Correction correction = new Correction();
  private final Predictor predictor = new Predictor();
  private final Bottleneck bottleneck = new Bottleneck();
  private final StartingPods starting = new StartingPods();
  private FoundPods found = new FoundPods();
  private @Nullable Planner planner;
  private String mainClass;
  private Occupancy occupancy = Occupancy.NONE;
  private boolean blocked;
  private int ready;

  /** The pods that were ready for the whole of the last report. */
  private int tried;

  private int wished;
  private boolean obeyed = true;

  public ModelPolicy(Learning learning, Function<Conditions, Margins> marginsFor) {
    this.learning = learning;
    this.marginsFor = marginsFor;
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
      planner = new Planner(conditions, marginsFor);
    }
    PodCensus pods = learning.pods();
    planner.observe(learning.demand(), now, conditions, pods.serving(ready));
    blocked = isBlocked(report, conditions);
    if (!blocked && pods.warming() == 0 && !pods.outage()) {
      bottleneck.observe(report, pods.serving(ready), learning.served(), conditions);
    }
    if (planner.warm() && pods.ejected() + pods.broken() == 0 && !bottleneck.found()) {
      correct(report, conditions, planner.expectedMissRatio());
    }
  }

  @Override
  public Order order(double now, int ordered, int readyNow) {
    found.find(ordered);
    ready = readyNow;
    obeyed = ordered >= wished;
    starting.update(ordered - learning.pods().ejected(), learning.pods().serving(ready), now);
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
    Blend blend = known.plan(budget.caution());
    double reserved = blend.pods() * budget.reserve();
    double corrected = reserved * correction.factor();
    double waiting = occupancy.waiting() * learning.meanWeight() / conditions.batchSize();
    double working = inFlight() * Math.min(1, learning.meanWeight());
    double caughtUp =
        Math.max(
            corrected,
            known.podsToCatchUp(
                working,
                waiting,
                learning.pods().serving(ready),
                starting.meanOverOneStart(conditions.podStart(), now)));
    double wish = caughtUp + learning.streamPods();
    Order order =
        new Order(
                roundUp(blend.pods()),
                Reasons.byModel(roundUp(blend.pods()), blend, conditions, learning))
            .raisedTo(roundUp(reserved), "to spare the error budget")
            .raisedTo(roundUp(corrected), "as more requests are late than the model expects")
            .raisedTo(roundUp(caughtUp), "to clear a backlog")
            .raisedTo(roundUp(wish), "with open streams")
            .raisedTo(Math.min(ordered, roundUp(wish + HYSTERESIS)), "until the load is lower");
    order =
        bottleneck
            .restrain(order, ready)
            .raisedTo(
                blocked ? Math.min(Math.max(ordered, step()), podsForOpenRequests()) : 0,
                "as requests wait behind some that take far longer than usual")
            .raisedTo(
                Math.min(ordered, roundUp(inFlight() / conditions.limit())),
                "for the requests in flight");
    if (!known.warm()) {
      order = found.keep(order, ordered);
    }
    int granted = learning.settings().bound(order.replicas());
    return order.with(predictor.predict(conditions, blend, granted, now));
  }

  private double inFlight() {
    return Math.max(0, occupancy.inFlight() - occupancy.meanStreams());
  }

  private static int roundUp(double pods) {
    return (int) Math.max(1, Math.ceil(pods - 1e-9));
  }
}
