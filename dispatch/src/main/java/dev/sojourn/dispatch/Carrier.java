package dev.sojourn.dispatch;

import dev.sojourn.reports.Refusal;
import dev.sojourn.reports.RequestRecord;

/**
 * Does what a {@link Dispatcher} decides. It is called on the dispatcher's thread, from within any
 * of its methods ({@code arrive} included), and may call the dispatcher back.
 *
 * @param <R> the host's request
 * @param <P> the host's way to reach a pod
 */
public interface Carrier<R, P> {
  /**
   * Sends the request. It holds a slot of the pod until the dispatcher is told how it ended. If
   * {@link Ticket#batch} is not empty, those requests go as one, and this ticket is the one to end.
   */
  void send(Ticket<R, P> ticket, P pod);

  /**
   * Answers with an error. The ticket has ended, and holds neither slot nor queue space. It is
   * never a batch: requests leave their batch one by one, and the last takes the batch with it.
   */
  void refuse(Ticket<R, P> ticket, Refusal cause);

  /** Takes the record of each request that ends, however it did. It must not call back. */
  default void ended(Ticket<R, P> ticket, RequestRecord record) {}
}
