package dev.sojourn.simulator.cluster;

/**
 * Hears what a proxy would see of a request that it has sent to a pod. It is never called from
 * within {@link Cluster#send}, and not after {@link Cluster#refuse}.
 */
@FunctionalInterface
public interface ResponseListener {
  /** A caller who was still uploading when the request was sent has finished. */
  default void uploaded(double now) {}

  /** The head of a good answer has come, and the body has not. */
  default void head(double now) {}

  /** The first byte of an event stream has come. */
  default void firstByte(double now) {}

  /** The answer is whole, and has the request's {@link Request#status}. */
  void ended(double now);

  /** The pod has died, or has been killed at the end of its grace period. */
  default void brokeOff(double now) {
    ended(now);
  }
}
