package dev.sojourn.autoscaler.control;

import java.util.List;
import java.util.Optional;

/**
 * The port through which the loop acts: one function's pods, and the gateways in front of them. No
 * call may block. An order may be carried out later or be lost, as the loop repeats it for as long
 * as it is needed.
 */
public interface ScaleTarget {

  /** A pod that is starting or ready. One that is draining or stopping is no longer a replica. */
  record Replica(String name, boolean ready) {}

  /** The count that was last ordered. */
  int ordered();

  int ready();

  /** The oldest first. It is asked for only when a pod has to go. */
  List<Replica> replicas();

  /**
   * Starts or removes pods. One that is removed first finishes its requests.
   *
   * @param removalOrder when the count falls, the names of all replicas, the first to go first
   */
  void scale(int count, List<String> removalOrder, double now);

  /** Raises the count for requests that are waiting, ahead of any other order. */
  default void activate(int count, double now) {
    scale(count, List.of(), now);
  }

  /** Removes a replica and starts another in its place, or tells the user why it cannot. */
  void replace(Replacement replacement, double now);

  /** Is called with the first decision, and then whenever the limits change. */
  void limit(PodLimits limits, double now);

  /**
   * The same pods by their template, if the loop is to roll templates out. It then scales them only
   * through this. It is empty where the workload's owner rolls it out.
   */
  default Optional<Revisions> revisions() {
    return Optional.empty();
  }
}
