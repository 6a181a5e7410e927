package dev.sojourn.simulator.cluster;

/** The request path of a platform. It ends each request with {@link Cluster#send} or a refusal. */
public interface Router {
  void arrive(Request request, double now);

  void podReady(Pod pod, double now);

  /** The pod must get no new request; it stops once it has answered those that it holds. */
  default void podDraining(Pod pod, double now) {}

  /** A ready pod has died, and its requests have broken off. It may become ready again. */
  default void podDied(Pod pod, double now) {}

  /** A pod that had been ready is gone. */
  default void podStopped(Pod pod, double now) {}

  /** When {@link #deadlineReached} is next due, or positive infinity. */
  double nextDeadline();

  void deadlineReached(double now);
}
