package dev.sojourn.dispatch;

/** Which waiting request gets the next free slot. */
public enum QueueOrder {
  /**
   * The most urgent of those that can still be on time. Requests also wait rather than share a busy
   * core.
   */
  DEADLINE,
  /** The oldest. */
  FIFO
}
