package dev.sojourn.simulator.cluster;

/** The control loop of a platform. It acts through {@link Cluster#scaleTo}. */
@FunctionalInterface
public interface Scaler {
  /** Called at each whole second, from 0 on. */
  void everySecond(int second);

  /** A request has just reached the router while no pod is ordered. */
  default void arrivedAtZero(double now) {}

  /** A pod has become ready, {@code seconds} after it was ordered. */
  default void podStarted(double seconds) {}
}
