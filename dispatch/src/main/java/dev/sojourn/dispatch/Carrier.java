package dev.sojourn.dispatch;

/**
 * Does what a {@link Dispatcher} decides. It is called on the dispatcher's thread, from within any
 * of its methods ({@code arrive} included), and may call the dispatcher back.
 *
 * @param <R> the host's request
 * @param <P> the host's way to reach a pod
 */
public interface Carrier<R, P> {
  /** Sends the request. It holds a slot of the pod until the dispatcher is told how it ended. */
  void send(Ticket<R, P> ticket, P pod);

  /** Answers with an error. The ticket has ended, and holds neither slot nor queue space. */
  void refuse(Ticket<R, P> ticket, Refusal cause);
}
