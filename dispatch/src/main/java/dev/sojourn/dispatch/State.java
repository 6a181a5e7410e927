package dev.sojourn.dispatch;

import org.jspecify.annotations.Nullable;

/**
 * Where a ticket is. {@link Lifecycle} makes every move.
 *
 * <pre>
 *  Gathering ---> Waiting ---> Working ---> Streaming
 *   (a batch)        ^  retry   |  ^  |
 *                    '----------'  |  v
 *  InBatch                      AwaitingCaller        Any state can move to Ended.
 * </pre>
 *
 * <p>A request that finds a free slot begins as Working, and one that may be merged is InBatch
 * throughout. Working takes one of the pod's ordinary slots; Streaming and AwaitingCaller take a
 * stream slot. The timeout refuses a ticket only until the head of its answer has come.
 */
sealed interface State<R, P> {

  /** The attempt under way, or for an ended ticket the last one. */
  default @Nullable Attempt<P> attempt() {
    return null;
  }

  /** How far an answer has come. */
  enum Head {
    PENDING,
    /** The SLO waits for the last byte. */
    OF_WHOLE_ANSWER,
    /** The SLO waits for the first byte, and the rest is a stream. */
    OF_STREAM
  }

  /** A batch that waits for more requests. */
  record Gathering<R, P>() implements State<R, P> {}

  /** A request that a batch's ticket carries. */
  record InBatch<R, P>(Ticket<R, P> batch) implements State<R, P> {
    @Override
    public @Nullable Attempt<P> attempt() {
      return batch.state.attempt();
    }
  }

  /** In the queue. */
  record Waiting<R, P>() implements State<R, P> {}

  /** The pod is working on it. */
  record Working<R, P>(Attempt<P> attempt, Head head) implements State<R, P> {}

  /** Its caller is slow to send or to read, so its clock stands still. */
  record AwaitingCaller<R, P>(Attempt<P> attempt, Head head, double since) implements State<R, P> {}

  /** It holds a slot for as long as it likes, and is no longer timed as work. */
  record Streaming<R, P>(Attempt<P> attempt, Head head) implements State<R, P> {}

  /** It holds nothing. A ticket also begins so. */
  record Ended<R, P>(@Nullable Attempt<P> attempt) implements State<R, P> {}
}
