package dev.sojourn.autoscaler.forecast;

import dev.sojourn.autoscaler.learn.Conditions;
import dev.sojourn.autoscaler.learn.Demand;
import java.util.function.Function;

/** Steps 3 and 4 for a function whose speed is known: the pods for the load to come. */
public final class Planner {
  /** After waking, the load is untypical and the forecasts are young for so many pod starts. */
  private static final double WARM_UP_STARTS = 4;

  private static final double LEAST_WARM_UP_SECONDS = 10;

  private final Function<Conditions, Margins> marginsFor;
  private final Replay replay = new Replay();
  private Conditions solvedFor;
  private Margins margins;
  private FluidQueue queue;
  private Interval interval;
  private double awakeFor;
  private double realBacklog;
  private double expectedMissRatio;

  public Planner(Conditions conditions, Function<Conditions, Margins> marginsFor) {
    this.marginsFor = marginsFor;
    solvedFor = conditions;
    margins = marginsFor.apply(conditions);
    queue = new FluidQueue(conditions);
    interval = new Interval(Demand.NONE, conditions, queue, 0);
  }

  /** Takes the report of an interval in which {@code ready} pods served. */
  public void observe(Demand demand, double now, Conditions conditions, int ready) {
    if (!conditions.resembles(solvedFor)) {
      solvedFor = conditions;
      margins = marginsFor.apply(conditions);
      queue = new FluidQueue(conditions);
    }
    awakeFor += demand.interval();
    Interval played = new Interval(demand, conditions, queue, replay.recentRate());
    FluidQueue.Passage real = played.play(Math.max(1, ready), realBacklog);
    realBacklog = real.endBacklog();
    expectedMissRatio =
        played.arrivals() > 0 ? real.misses() / played.arrivals() : expectedMissRatio;
    if (warm()) {
      replay.play(played, conditions.errorBudget());
    }
    replay.advance(demand, now, conditions, margins);
    interval = new Interval(demand, conditions, queue, replay.recentRate());
  }

  /** The miss ratio that the model gives for the last interval, with the pods that were there. */
  public double expectedMissRatio() {
    return expectedMissRatio;
  }

  public Blend plan(double caution) {
    return replay.blend(caution);
  }

  /** The pods that would clear a backlog among these requests; 0 if there is none. */
  public double podsToCatchUp(double inFlight, double waiting, int ready, double starting) {
    return interval.podsToCatchUp(inFlight, waiting, ready, starting);
  }

  /** Whether the function has been awake for long enough to judge by. */
  public boolean warm() {
    return awakeFor > Math.max(LEAST_WARM_UP_SECONDS, WARM_UP_STARTS * solvedFor.podStart());
  }

  public boolean awake() {
    return awakeFor > 0;
  }

  public void sleep() {
    if (awake()) {
      replay.sleep();
      realBacklog = 0;
      awakeFor = 0;
    }
  }
}
