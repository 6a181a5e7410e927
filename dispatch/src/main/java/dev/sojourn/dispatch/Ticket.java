package dev.sojourn.dispatch;

import dev.sojourn.dispatch.pods.Pod;
import dev.sojourn.dispatch.queue.Line;
import dev.sojourn.dispatch.recording.ClassRecorder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A request's handle, from its arrival to its end. Calls on an ended ticket do nothing. */
public final class Ticket<R, P> extends Line.Entry<Ticket<R, P>> {
  private final R request;
  final ClassRecorder requestClass;
  final String zone;
  double arrivedAt;

  /** Of a request, or of all in a batch. */
  int rows;

  long bytes;
  State<R, P> state = new State.Ended<>(null);

  /** Set if this ticket carries others. */
  @Nullable Batch<R, P> batch;

  /** Whether the request arrived {@linkplain Arrivals#cold cold}. */
  boolean cold;

  /**
   * Of the batch that it was last sent in: for how long it gathered after this came, and its size.
   */
  double gathered;

  int batchSize;

  /** Whether the SLO has had its say, which can be long before the end. */
  boolean judged;

  /** Seconds spent waiting for a slow caller. */
  double callerSeconds;

  /** On the request's own clock, which starts at its arrival; NaN until it happens. */
  double firstByte = Double.NaN;

  double callerLeft = Double.NaN;

  Ticket(
      R request, long bytes, int rows, ClassRecorder requestClass, String zone, double arrivedAt) {
    this.request = request;
    this.bytes = bytes;
    this.rows = rows;
    this.requestClass = requestClass;
    this.zone = zone;
    this.arrivedAt = arrivedAt;
  }

  /** For a batch, the request that opened it. */
  public R request() {
    return request;
  }

  public double arrivedAt() {
    return arrivedAt;
  }

  /** When its clock started, had it never stood still. The timeout counts from then. */
  @Override
  protected double since() {
    return arrivedAt + callerSeconds;
  }

  /** When a pod must have it, if it is to be on time. A batch goes by its oldest request. */
  double latestStart() {
    return since() + requestClass.slack();
  }

  /** The request's own clock. */
  double elapsed(double now) {
    return (state instanceof State.AwaitingCaller<R, P> paused ? paused.since() : now) - since();
  }

  /** The pod that has or last had the request; null while it waits. */
  public @Nullable Pod<P> pod() {
    Attempt<P> attempt = state.attempt();
    return attempt == null ? null : attempt.pod;
  }

  /** The requests that a batch now carries, oldest first; empty if this ticket is no batch. */
  public List<Ticket<R, P>> batch() {
    return batch == null ? List.of() : List.copyOf(batch.members);
  }

  /** Those of {@link #batch}, or else this ticket alone. */
  public List<Ticket<R, P>> requests() {
    return batch == null ? List.of(this) : batch();
  }

  public int count() {
    return batch == null ? 1 : batch.members.size();
  }

  /** Whether the SLO stops the clock at the first byte. */
  boolean isStream() {
    return state instanceof State.Streaming<R, P> streaming
        && streaming.head() == State.Head.OF_STREAM;
  }

  public boolean ended() {
    return state instanceof State.Ended;
  }
}
