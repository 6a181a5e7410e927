package dev.sojourn.dispatch.limits;

/**
 * Queue space that all functions of a gateway share. Safe for use by several threads.
 *
 * <p>A function may hold no more than is still free (the dynamic threshold of Choudhury and Hahne),
 * so k overloaded functions leave 1/(k+1) of the space to the others.
 */
public final class QueueBudget {
  private long freeRequests;
  private long freeBytes;

  public QueueBudget(long maxRequests, long maxBytes) {
    this.freeRequests = maxRequests;
    this.freeBytes = maxBytes;
  }

  public static QueueBudget unlimited() {
    return new QueueBudget(Long.MAX_VALUE, Long.MAX_VALUE);
  }

  public synchronized boolean tryTake(long bytes, long requestsHeld, long bytesHeld) {
    if (requestsHeld >= freeRequests || (bytes > 0 && bytesHeld + bytes > freeBytes)) {
      return false;
    }
    take(1, bytes);
    return true;
  }

  /** Takes space whether or not it is free; negative amounts give it back. */
  public synchronized void take(int requests, long bytes) {
    freeRequests -= requests;
    freeBytes -= bytes;
  }
}
