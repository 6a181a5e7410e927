package dev.sojourn.simulator.peer;

import dev.sojourn.simulator.cluster.Pod;
import java.util.List;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** How a peer's load balancer picks among ready pods. */
@FunctionalInterface
interface PodChoice {
  /** A pod with a free slot from a list that is not empty, or null when all are full. */
  @Nullable Pod pick(List<Pod> pods);

  /** Knative's activator, whose rule depends on the concurrency limit (0 for none). */
  static PodChoice activator(int limit, RandomGenerator random) {
    if (limit == 0) {
      return betterOfTwo(random);
    }
    return limit <= 3 ? pods -> firstFree(pods, limit) : roundRobin(limit);
  }

  /** An ideal balancer, better than the random choice of a Kubernetes Service. */
  static PodChoice leastLoaded(int limit) {
    return pods -> {
      Pod best = pods.get(0);
      for (int i = 1; i < pods.size() && best.inFlight() > 0; i++) {
        if (pods.get(i).inFlight() < best.inFlight()) {
          best = pods.get(i);
        }
      }
      return limit == 0 || best.inFlight() < limit ? best : null;
    };
  }

  private static PodChoice betterOfTwo(RandomGenerator random) {
    return pods -> {
      int count = pods.size();
      if (count == 1) {
        return pods.get(0);
      }
      int index = random.nextInt(count);
      Pod first = pods.get(index);
      Pod second = pods.get((index + 1 + random.nextInt(count - 1)) % count);
      return second.inFlight() < first.inFlight() ? second : first;
    };
  }

  private static PodChoice roundRobin(int limit) {
    return new PodChoice() {
      private int next;

      @Override
      public @Nullable Pod pick(List<Pod> pods) {
        for (int tried = 0; tried < pods.size(); tried++) {
          int index = next < pods.size() ? next : 0;
          next = index + 1;
          if (pods.get(index).inFlight() < limit) {
            return pods.get(index);
          }
        }
        return null;
      }
    };
  }

  private static @Nullable Pod firstFree(List<Pod> pods, int limit) {
    for (Pod pod : pods) {
      if (pod.inFlight() < limit) {
        return pod;
      }
    }
    return null;
  }
}
