package dev.sojourn.mlmodels.usage;

/**
 * The 17 statistics of table 2.1 in Mahmoudi's thesis, then pressure stalls and two of our own.
 * Times are seconds for each second, so a busy core has a CPU time of 1.
 */
public enum Statistic {
  CPU_TIME("cpuTime", Kind.RATE),
  CPU_USER("cpuUser", Kind.RATE),
  CPU_KERNEL("cpuKernel", Kind.RATE),
  CPU_IDLE("cpuIdle", Kind.RATE),
  CONTEXT_SWITCHES("contextSwitches", Kind.RATE),
  CPU_IO_WAIT("cpuIoWait", Kind.RATE),
  CPU_SOFT_INTERRUPTS("cpuSoftInterrupts", Kind.RATE),
  SECTORS_READ("sectorsRead", Kind.RATE),
  DISK_READS("diskReads", Kind.RATE),
  READ_TIME("readTime", Kind.RATE),
  SECTORS_WRITTEN("sectorsWritten", Kind.RATE),
  DISK_WRITES("diskWrites", Kind.RATE),
  WRITE_TIME("writeTime", Kind.RATE),
  BYTES_SENT("bytesSent", Kind.RATE),
  BYTES_RECEIVED("bytesReceived", Kind.RATE),
  LOAD_AVERAGE("loadAverage", Kind.COUNT),
  MEMORY_USED("memoryUsed", Kind.SHARE),
  CPU_PRESSURE("cpuPressure", Kind.TIME_SHARE),
  IO_PRESSURE("ioPressure", Kind.TIME_SHARE),
  MEMORY_PRESSURE("memoryPressure", Kind.TIME_SHARE),
  /** CPU time used or waited for by pods: a load average that is fresh, and the node's own. */
  CPU_DEMAND("cpuDemand", Kind.RATE),
  /** Bytes in the busier direction, over what the node's network link carries. */
  LINK_BUSY("linkBusy", Kind.SHARE);

  private enum Kind {
    RATE,
    COUNT,
    SHARE,
    TIME_SHARE
  }

  private final String key;
  private final Kind kind;

  Statistic(String key, Kind kind) {
    this.key = key;
    this.kind = kind;
  }

  /** The name in JSON and in the header of a file of rows. */
  public String key() {
    return key;
  }

  /** Whether the kernel keeps a running total, from which two readings give a rate. */
  boolean accumulates() {
    return kind == Kind.RATE || kind == Kind.TIME_SHARE;
  }

  /** Whether it doubles on a node twice the size that is just as busy. */
  boolean growsWithSize() {
    return kind == Kind.RATE || kind == Kind.COUNT;
  }
}
