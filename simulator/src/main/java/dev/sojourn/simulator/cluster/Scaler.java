package dev.sojourn.simulator.cluster;

/** The control loop of a platform. It acts through {@link Cluster#scaleTo}. */
@FunctionalInterface
public interface Scaler {
  /** Called at each whole second, from 0 on. */
  void everySecond(int second);

  /** A request has just reached the router, which may call for a pod before the next second. */
  default void requestArrived(double now) {}

  /** A pod has become ready, {@code seconds} after it was ordered. */
  default void podStarted(Pod pod, double seconds) {}
}
