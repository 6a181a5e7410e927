package dev.sojourn.simulator.cluster;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** What a pod serves in one go: a caller's request, or a batch of them. */
public final class Request {
  private final double arrival;
  private final List<Request> parts;
  private boolean ended;

  /** The value of its pod's virtual time at which the work is done. */
  double finishTag;

  @Nullable Pod pod;
  DoubleConsumer onAnswer = time -> {};

  Request(double arrival) {
    this.arrival = arrival;
    this.parts = List.of();
  }

  private Request(List<Request> parts) {
    this.arrival = parts.get(0).arrival;
    this.parts = List.copyOf(parts);
  }

  /** A batch of callers' requests, oldest first. */
  public static Request batchOf(List<Request> parts) {
    return new Request(parts);
  }

  public double arrival() {
    return arrival;
  }

  /** Whether a pod is working on it. */
  public boolean running() {
    return pod != null;
  }

  /** Ends it for each caller who still waits: one of a batch may have timed out already. */
  void end(Consumer<Request> forEachCaller) {
    if (!parts.isEmpty()) {
      parts.forEach(part -> part.end(forEachCaller));
    } else if (!ended) {
      ended = true;
      forEachCaller.accept(this);
    }
  }

  /** How many callers wait for it. */
  int size() {
    return Math.max(1, parts.size());
  }
}
