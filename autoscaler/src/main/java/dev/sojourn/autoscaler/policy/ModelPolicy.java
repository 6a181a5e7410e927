package dev.sojourn.autoscaler.policy;

import dev.sojourn.autoscaler.forecast.Blend;
import dev.sojourn.autoscaler.forecast.Margins;
import dev.sojourn.autoscaler.forecast.Planner;
import dev.sojourn.autoscaler.forecast.Predictor;
import dev.sojourn.autoscaler.learn.Conditions;
import dev.sojourn.autoscaler.learn.Learning;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.Occupancy;
import dev.sojourn.reports.Outcomes;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Model mode: joins the plan, its corrections and the backlog into one order. */
public final class ModelPolicy implements Policy {
  /** A pod goes only when the wish is this far below the count that would do without it. */
  private static final double HYSTERESIS = 0.1;

  private final Learning learning;
  private final Function<Conditions, Margins> marginsFor;
  private final ErrorBudget budget = new ErrorBudget();
  private final Correction correction = new Correction();
  private final Predictor predictor = new Predictor();
  private final FoundPods found = new FoundPods();
  private @Nullable Planner planner;
  private Occupancy occupancy = Occupancy.NONE;
  private int ready;
  private int wished;
  private boolean obeyed = true;

  public ModelPolicy(Learning learning, Function<Conditions, Margins> marginsFor) {
    this.learning = learning;
    this.marginsFor = marginsFor;
  }

  @Override
  public void observe(LoadReport report, double now) {
    occupancy = report.occupancy();
    found.observe(report.interval());
    Conditions conditions = report.active() || awake() ? learning.conditions() : null;
    if (conditions == null) {
      return;
    }
    if (planner == null) {
      planner = new Planner(conditions, marginsFor);
    }
    planner.observe(report, now, conditions, ready);
    if (learning.sloAttainable() && planner.warm()) {
      correct(report, conditions, planner.expectedMisses());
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
  public void sleep() {
    found.release();
    ready = 0;
    wished = 0;
    if (planner != null) {
      planner.sleep();
    }
  }

  private boolean awake() {
    return planner != null && planner.awake();
  }

  private void correct(LoadReport report, Conditions conditions, double expectedMisses) {
    // No margin spares a request that finds no pod, so cold starts are left out.
    Outcomes outcomes = report.outcomes();
    double misses = (double) (outcomes.sloMisses() - outcomes.coldMisses());
    double requests = (double) (outcomes.sloSamples() - outcomes.coldMisses());
    if (obeyed) {
      budget.observe(misses, requests, report.interval(), conditions.errorBudget());
    }
    boolean podsHelp = obeyed && ready >= wished && occupancy.peak() > ready;
    correction.observe(misses, expectedMisses, requests, report.interval(), conditions, podsHelp);
  }

  private Order byConcurrency(int ordered) {
    double open = inFlight() + occupancy.waiting();
    int pods = roundUp(open / learning.requestLimit() + learning.streamPods());
    Order order = new Order(pods, Reasons.byConcurrency(pods, open, learning));
    if (open > 0) {
      return order.raisedTo(ordered, "until they have ended");
    }
    found.releaseIfSettled();
    return found.keep(order, ordered);
  }

  private Order byModel(Conditions conditions, Planner known, int ordered, double now) {
    Blend blend = known.plan(budget.caution());
    double reserved = blend.pods() * budget.reserve();
    double corrected = reserved * correction.factor();
    double caughtUp =
        Math.max(
            corrected,
            known.podsToCatchUp(inFlight(), occupancy.waiting() / conditions.batchSize(), ready));
    double wish = caughtUp + learning.streamPods();
    Order order =
        new Order(roundUp(blend.pods()), Reasons.byModel(roundUp(blend.pods()), blend, conditions))
            .raisedTo(roundUp(reserved), "to spare the error budget")
            .raisedTo(roundUp(corrected), "as more requests are late than the model expects")
            .raisedTo(roundUp(caughtUp), "to clear a backlog")
            .raisedTo(roundUp(wish), "with open streams")
            .raisedTo(
                Math.min(ordered, roundUp(inFlight() / conditions.limit())),
                "for the requests in flight")
            .raisedTo(Math.min(ordered, roundUp(wish + HYSTERESIS)), "until the load is lower");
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
