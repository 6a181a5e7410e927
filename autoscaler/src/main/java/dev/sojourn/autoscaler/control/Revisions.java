package dev.sojourn.autoscaler.control;

import dev.sojourn.autoscaler.rollout.Rollout;
import java.util.Map;
import java.util.Optional;

/**
 * The port through which the loop rolls templates out. A revision names a template. No call may
 * block.
 */
public interface Revisions {
  /** Where the rollout stood when the loop last ran. It is asked once. */
  Rollout load();

  /**
   * Takes each new state, before the orders that follow from it. The host stores it, gives the
   * gateways its split, and keeps the templates that it names. It may put off a state that does not
   * {@linkplain Rollout#differsInKindFrom differ in kind} from the last.
   */
  void save(Rollout rollout, double now);

  /**
   * One revision's pods. If it has none, an order starts them from its template. The gateways'
   * limits are the function's, and are not set here.
   */
  ScaleTarget pods(String revision);

  /**
   * The pods that take up room, draining and stopping ones included, for each revision that has any
   * or has any ordered. The loop orders none of a revision that the rollout no longer names.
   */
  Map<String, Integer> present();

  /**
   * Why a pod of the revision cannot start, such as "ImagePullBackOff: no such image". A pod that
   * is merely slow, or waits for a node, has not failed.
   */
  Optional<String> startFailure(String revision);
}
