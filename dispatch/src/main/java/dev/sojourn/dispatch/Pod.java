package dev.sojourn.dispatch;

import dev.sojourn.reports.PodLoad;
import org.jspecify.annotations.Nullable;

/** A ready pod's handle. */
public final class Pod<P> {
  private final String name;
  private final P target;

  /** Rises with each pod added. */
  final long serial;

  final String zoneName;
  @Nullable Zone<P> zone;

  int requests;
  int streams;
  int heldElsewhere;
  boolean draining;
  boolean resting;
  double restsUntil = Double.NEGATIVE_INFINITY;
  double idleSince;

  /** Whether what it is sent now is {@linkplain Ticket#warmsUp a warm-up}. */
  boolean untried;

  /** Those of {@link #requests} that warm it up. */
  int warmUps;

  /** When {@link #requests} last changed or was accounted for. */
  double accountedAt;

  /** The integral of 1 / requests over time: what each request has had of the pod. */
  double share;

  long completions;
  double requestSeconds;
  double busySeconds;

  boolean offered;
  int offeredAtLoad;
  @Nullable Pod<P> previous;
  @Nullable Pod<P> next;

  Pod(String name, P target, String zoneName, long serial, double now) {
    this.name = name;
    this.target = target;
    this.zoneName = zoneName;
    this.serial = serial;
    this.idleSince = now;
    this.accountedAt = now;
  }

  public P target() {
    return target;
  }

  /** Slots that this dispatcher holds, streams included. */
  public int inFlight() {
    return requests + streams;
  }

  public boolean draining() {
    return draining;
  }

  /** Gives the load since the last call, and starts afresh. */
  PodLoad drainLoad(double now) {
    double idle = inFlight() > 0 ? 0 : now - idleSince;
    PodLoad load =
        new PodLoad(name, inFlight(), idle, draining, completions, requestSeconds, busySeconds);
    completions = 0;
    requestSeconds = 0;
    busySeconds = 0;
    return load;
  }

  int load() {
    return inFlight() + heldElsewhere;
  }
}
