package dev.sojourn.autoscaler.forecast;

import dev.sojourn.autoscaler.Tuning;
import dev.sojourn.autoscaler.learn.Conditions;
import dev.sojourn.autoscaler.learn.Objective;
import dev.sojourn.autoscaler.learn.ServiceModel;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * What pods would make of real arrivals, as a flow. With batching, a batch counts as one request.
 *
 * <p>Pods have room for the requests that they work on, and for as many more as can wait and still
 * be on time. What overflows that room is late. A late request waits behind the others and makes
 * none of them late, so misses do not depend on the backlog. That is what lets a small chain
 * describe them. What also overflows a deeper room costs more, which keeps the tail short.
 */
final class FluidQueue {
  /** A request is taken to need this share of the way from the mean time to the SLO's quantile. */
  private static final double NEED = 0.6;

  /** For each pod: requests a second, requests in work, and those with the ones that may wait. */
  private final double capacity;

  private final double working;
  private final double room;
  private final double deepRoom;
  private final double tailPrice;
  private final int slotsPerSecond;

  /** Queues side by side, each with its own number of pods. */
  static final class Lanes {
    final double[] pods;

    /** Of the last second: the late requests, and those with the price of the tail added. */
    final double[] late;

    final double[] harm;
    private final double[] timely;
    private final double[] all;

    Lanes(int count) {
      pods = new double[count];
      late = new double[count];
      harm = new double[count];
      timely = new double[count];
      all = new double[count];
    }

    void clear() {
      Stream.of(late, harm, timely, all).forEach(lanes -> Arrays.fill(lanes, 0));
    }
  }

  FluidQueue(Conditions conditions, Tuning tuning) {
    ServiceModel service = conditions.service();
    int usable = service.sharing().mostWithin(conditions.slack(), conditions.limit());
    double wait = Double.POSITIVE_INFINITY;
    for (Objective objective : conditions.objectives()) {
      ServiceModel own = objective.own();
      double needed = own.serviceTime() + NEED * (own.leastLatency() - own.serviceTime());
      wait = Math.min(wait, Math.max(0, objective.latency() - needed));
    }
    capacity = service.throughput(usable);
    working = Math.min(usable, service.sharing().parallelism());
    room = working + capacity * wait;
    deepRoom = working + capacity * tuning.tailDepth() * Math.max(wait, conditions.latencyGoal());
    tailPrice = tuning.tailPrice();
    // Bursts that are shorter than half the wait, or half a request, do no harm.
    double harmless = Math.max(wait, service.serviceTime()) / 2;
    slotsPerSecond = harmless >= 1 ? 1 : harmless >= 0.5 ? 2 : harmless >= 0.15 ? 5 : 10;
  }

  double capacity() {
    return capacity;
  }

  double room() {
    return room;
  }

  /** Sums a second's arrivals, given by the tenth, into the slots that {@link #play} takes. */
  double[] slots(double[] tenths) {
    double[] slots = new double[slotsPerSecond];
    for (int i = 0; i < tenths.length; i++) {
      slots[i * slotsPerSecond / tenths.length] += tenths[i];
    }
    return slots;
  }

  /** Plays one second in each lane. */
  void play(double[] slots, Lanes lanes) {
    double most = capacity / slots.length;
    double share = Math.min(1, most / working);
    for (int lane = 0; lane < lanes.pods.length; lane++) {
      double pods = lanes.pods[lane];
      double timely = lanes.timely[lane];
      double all = lanes.all[lane];
      double late = 0;
      double veryLate = 0;
      for (double arrivals : slots) {
        timely = left(timely + arrivals, share, most * pods);
        all = left(all + arrivals, share, most * pods);
        if (timely > room * pods) {
          late += timely - room * pods;
          timely = room * pods;
        }
        if (all > deepRoom * pods) {
          veryLate += all - deepRoom * pods;
          all = deepRoom * pods;
        }
      }
      // Numbers that fade without end become denormal, and slow.
      lanes.timely[lane] = timely < 1e-9 ? 0 : timely;
      lanes.all[lane] = all < 1e-9 ? 0 : all;
      lanes.late[lane] = late;
      lanes.harm[lane] = late + tailPrice * veryLate;
    }
  }

  private static double left(double present, double share, double most) {
    double done = present * share;
    return present - (done < most ? done : most);
  }
}
