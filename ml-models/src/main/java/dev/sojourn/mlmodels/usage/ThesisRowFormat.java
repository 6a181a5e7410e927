package dev.sojourn.mlmodels.usage;

import java.util.function.ToDoubleFunction;

/**
 * The columns of the data set behind the thesis (pacslab/smartspread-ml). It names no units. Its
 * CPU columns add up to about 1,000, which on its two-core machines is five seconds of clock ticks.
 */
public final class ThesisRowFormat {
  public static final String SPEED = "tp_norm";

  private static final double CORES = 2;
  private static final double SECONDS = 5;

  private ThesisRowFormat() {}

  /** As {@link RowFormat#row}. */
  public static Row row(String workload, ToDoubleFunction<String> column) {
    return new Row(
        workload,
        new NodeLoad(CORES, usage(name -> column.applyAsDouble(name + "_pre")).perCore(CORES)),
        usage(name -> column.applyAsDouble(name + "_profile")),
        0,
        column.applyAsDouble(SPEED));
  }

  private static Usage usage(ToDoubleFunction<String> column) {
    double idle = column.applyAsDouble("cpu_idle") / 100 / SECONDS;
    double ioWait = column.applyAsDouble("cpu_io_wait") / 100 / SECONDS;
    return Usage.UNKNOWN
        .with(Statistic.CPU_TIME, Math.max(0, CORES - idle - ioWait))
        .with(Statistic.CPU_IDLE, idle)
        .with(Statistic.CPU_IO_WAIT, ioWait)
        .with(Statistic.CPU_USER, column.applyAsDouble("cpu_usr") / 100 / SECONDS)
        .with(Statistic.DISK_READS, column.applyAsDouble("dsreads") / SECONDS)
        .with(Statistic.DISK_WRITES, column.applyAsDouble("dswrites") / SECONDS)
        .with(Statistic.READ_TIME, column.applyAsDouble("readtime") / 1000 / SECONDS)
        .with(Statistic.WRITE_TIME, column.applyAsDouble("writetime") / 1000 / SECONDS)
        .with(Statistic.BYTES_RECEIVED, column.applyAsDouble("nbr") / SECONDS)
        .with(Statistic.BYTES_SENT, column.applyAsDouble("nbs") / SECONDS)
        .with(Statistic.MEMORY_USED, column.applyAsDouble("mem_used_pct"));
  }
}
