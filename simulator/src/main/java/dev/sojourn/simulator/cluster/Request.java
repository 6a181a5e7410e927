package dev.sojourn.simulator.cluster;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a pod serves in one go: a caller's request, or a batch of them. */
public final class Request {
  private final RequestKind kind;
  private final double arrival;
  private final List<Request> parts;

  // What its pod knows of it.
  @Nullable Pod pod;
  ResponseListener listener = time -> {};
  Fault.@Nullable Effect fault;
  Status status = Status.OK;
  boolean responding;
  boolean hasWorker;
  boolean working;
  double work;

  /** The value of its pod's virtual time at which the work is done. */
  double finishTag;

  /** Its place among the requests that its pod holds. */
  int heldIndex;

  // What its caller knows of it.
  /** The {@linkplain Pod#id id} of the pod that it was sent to, or -1. */
  int sentTo = -1;

  boolean judged;
  boolean met;

  /** Whether an answer that is no failure came, or began to stream, within the timeout. */
  boolean answered;

  boolean ended;

  Request(RequestKind kind, double arrival) {
    this.kind = kind;
    this.arrival = arrival;
    this.parts = List.of();
  }

  private Request(List<Request> parts) {
    this.kind = parts.get(0).kind;
    this.arrival = parts.get(0).arrival;
    this.parts = List.copyOf(parts);
  }

  /** A batch of callers' requests, oldest first. It is served as the kind of the first. */
  public static Request batchOf(List<Request> parts) {
    return new Request(parts);
  }

  public RequestKind kind() {
    return kind;
  }

  public double arrival() {
    return arrival;
  }

  /** When its caller has sent all of it. */
  public double uploadedAt() {
    return arrival + kind.uploadTime();
  }

  /** Whether a pod holds it, and has not begun to answer. */
  public boolean awaitsResponse() {
    return pod != null && !responding;
  }

  /** The pod's answer, once that has ended. */
  public Status status() {
    return status;
  }

  /** The request of one of its {@link #size} callers. */
  Request caller(int index) {
    return parts.isEmpty() ? this : parts.get(index);
  }

  /** How many callers wait for it. */
  int size() {
    return Math.max(1, parts.size());
  }
}
