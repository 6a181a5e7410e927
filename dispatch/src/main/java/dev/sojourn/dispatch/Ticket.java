package dev.sojourn.dispatch;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A request's handle, from its arrival to its end. Calls on an ended ticket do nothing. */
public final class Ticket<R, P> {
  enum State {
    /** A batch that waits for more requests. */
    GATHERING,
    /** A request that a batch's ticket carries. */
    IN_BATCH,
    WAITING,
    RUNNING,
    STREAMING,
    ENDED
  }

  private final R request;
  final String zone;
  double arrivedAt;

  /** Of a request, or of all in a batch. */
  int rows;

  long bytes;
  State state = State.ENDED;

  /** Whether the request arrived {@linkplain Arrivals#cold cold}. */
  boolean cold;

  @Nullable Batch<R, P> batch;
  @Nullable Ticket<R, P> carriedBy;

  @Nullable Pod<P> pod;
  double sentAt;
  double podShareAtSend;

  /**
   * Whether it went to a new pod before that pod's first answer. It then pays for loading code and
   * filling caches, and a model that learned from it would order yet more new pods.
   */
  boolean warmsUp;

  @Nullable Ticket<R, P> older;
  @Nullable Ticket<R, P> newer;

  Ticket(R request, long bytes, int rows, String zone, double arrivedAt) {
    this.zone = zone;
    this.rows = rows;
    this.request = request;
    this.bytes = bytes;
    this.arrivedAt = arrivedAt;
  }

  /** For a batch, the request that opened it. */
  public R request() {
    return request;
  }

  public double arrivedAt() {
    return arrivedAt;
  }

  /** The pod that has or last had the request; null while it waits. */
  public @Nullable Pod<P> pod() {
    return carriedBy == null ? pod : carriedBy.pod;
  }

  /** The requests that a batch now carries, oldest first; empty if this ticket is no batch. */
  public List<Ticket<R, P>> batch() {
    return batch == null ? List.of() : List.copyOf(batch.members);
  }

  /** Those of {@link #batch}, or else this ticket alone. */
  public List<Ticket<R, P>> requests() {
    return batch == null ? List.of(this) : batch();
  }

  int count() {
    return batch == null ? 1 : batch.members.size();
  }

  public boolean ended() {
    return state == State.ENDED;
  }
}
