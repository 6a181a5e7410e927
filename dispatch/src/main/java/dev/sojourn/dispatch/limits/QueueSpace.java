package dev.sojourn.dispatch.limits;

import dev.sojourn.reports.Refusal;
import org.jspecify.annotations.Nullable;

/** What one function's waiting requests hold, against its own limits and the shared ones. */
public final class QueueSpace {
  private final QueueBudget shared;
  private int requests;
  private long bytes;

  public QueueSpace(QueueBudget shared) {
    this.shared = shared;
  }

  /** Takes space for one request, or says why there is none. */
  public @Nullable Refusal tryTake(long size, int maxWaiting, long maxWaitingBytes) {
    if (requests >= maxWaiting) {
      return Refusal.QUEUE_FULL;
    }
    if (size > maxWaitingBytes - bytes) {
      return Refusal.QUEUE_BYTES_FULL;
    }
    if (!shared.tryTake(size, requests, bytes)) {
      return Refusal.GATEWAY_FULL;
    }
    requests++;
    bytes += size;
    return null;
  }

  /** For requests that were admitted before, and so must not be refused now. */
  public void take(int count, long size) {
    shared.take(count, size);
    requests += count;
    bytes += size;
  }

  public void release(int count, long size) {
    take(-count, -size);
  }

  public int requests() {
    return requests;
  }
}
