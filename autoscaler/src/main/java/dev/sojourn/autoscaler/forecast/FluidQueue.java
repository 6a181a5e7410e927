package dev.sojourn.autoscaler.forecast;

import dev.sojourn.autoscaler.Sharing;
import dev.sojourn.autoscaler.learn.Conditions;
import dev.sojourn.autoscaler.learn.Objective;
import dev.sojourn.autoscaler.learn.ServiceModel;
import dev.sojourn.queueing.distribution.Distribution;

/**
 * Pods that serve as a steady flow. Its <em>backlog</em> is the requests beyond those that pods
 * work on, and a request's chance to miss follows from the backlog that it finds. With batching, a
 * batch counts as one request.
 */
public final class FluidQueue {
  private static final int STEPS = 64;

  /** The share of their capacity that one-core pods lose to standing idle, with no backlog. */
  private static final double IMBALANCE = 0.2;

  /** The backlog for each pod from which none stands idle. */
  private static final double BALANCED = 1.5;

  /** An interval's result. */
  record Passage(double startBacklog, double endBacklog, double misses) {}

  private final double[] missRatios = new double[STEPS + 1];
  private final double stepsPerBacklog;
  private final double working;
  private final double imbalance;
  private final double usableShare;
  private final double tolerableBacklog;

  FluidQueue(Conditions conditions) {
    ServiceModel service = conditions.service();
    Sharing sharing = service.sharing();
    double goal =
        conditions.objectives().stream().mapToDouble(Objective::modelLatency).max().orElseThrow();
    int usable = sharing.mostWithin(conditions.slack(), conditions.limit());
    working = Math.min(usable, sharing.parallelism());
    imbalance = conditions.limit() > working ? IMBALANCE / Math.sqrt(working) : 0;
    usableShare = service.throughput(usable) / service.throughput(conditions.limit());
    stepsPerBacklog = STEPS / (1.5 * goal * conditions.batchCapacity());
    int tolerable = 0;
    for (int step = 0; step <= STEPS; step++) {
      double present = working + step / stepsPerBacklog;
      double held = Math.min(present, conditions.limit());
      double wait = (present - held) / conditions.batchCapacity();
      missRatios[step] = conditions.worst(objective -> missRatio(objective, sharing, held, wait));
      tolerable = missRatios[step] < 0.5 ? step : tolerable;
    }
    tolerableBacklog = tolerable / stepsPerBacklog;
  }

  private static double missRatio(Objective objective, Sharing sharing, double held, double wait) {
    Distribution time = objective.time();
    double left = objective.modelLatency() - wait;
    // Between whole numbers, some pods hold one more than others.
    double fewer = Math.floor(held);
    return 1
        - (1 + fewer - held) * time.cdf(left / sharing.slowdown(fewer))
        - (held - fewer) * time.cdf(left / sharing.slowdown(fewer + 1));
  }

  /** Serves the arrivals of successive slots, in each of which a full pod completes so many. */
  Passage serve(double[] slots, double slotCapacity, double pods, double startBacklog) {
    double served = slotCapacity * usableShare * pods;
    double steps = stepsPerBacklog / pods;
    // Requests do not move between pods, so until each has some in hand, a few stand idle.
    double balanced = BALANCED * pods;
    double lost = served * imbalance * (1 - 1 / pods) / balanced;
    double backlog = startBacklog;
    double misses = 0;
    for (double arrivals : slots) {
      double change = arrivals - served + (backlog < balanced ? lost * (balanced - backlog) : 0);
      // On average a request comes halfway through the slot, and does not wait for itself.
      int step = (int) ((backlog + (change - 1) / 2) * steps + 0.5);
      misses += arrivals * missRatios[Math.max(0, Math.min(STEPS, step))];
      backlog = backlog + change > 0 ? backlog + change : 0;
    }
    return new Passage(startBacklog, backlog, misses);
  }

  /** The backlog of pods that hold, or have waiting, this many requests. */
  double backlogOf(double requests, int pods) {
    return Math.max(0, requests - working * pods);
  }

  /** Of a backlog, the part that makes most requests late. Negative if there is room. */
  double excess(double backlog, double pods) {
    return backlog - tolerableBacklog * pods;
  }
}
