package dev.sojourn.dispatch;

import org.jspecify.annotations.Nullable;

/** A request's handle, from its arrival to its end. Calls on an ended ticket do nothing. */
public final class Ticket<R, P> {
  enum State {
    WAITING,
    RUNNING,
    STREAMING,
    ENDED
  }

  private final R request;
  final double arrivedAt;
  long bytes;
  State state = State.ENDED;
  boolean cold;

  @Nullable Pod<P> pod;
  double sentAt;
  double podShareAtSend;
  int concurrencyAtSend;

  @Nullable Ticket<R, P> older;
  @Nullable Ticket<R, P> newer;

  Ticket(R request, long bytes, double arrivedAt) {
    this.request = request;
    this.bytes = bytes;
    this.arrivedAt = arrivedAt;
  }

  public R request() {
    return request;
  }

  public double arrivedAt() {
    return arrivedAt;
  }

  /** The pod that has or last had the request; null while it waits. */
  public @Nullable Pod<P> pod() {
    return pod;
  }

  /** Whether the request had to wait for a pod to start. */
  public boolean cold() {
    return cold;
  }

  public boolean ended() {
    return state == State.ENDED;
  }
}
