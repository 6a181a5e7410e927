package dev.sojourn.mlmodels.training;

import static dev.sojourn.mlmodels.usage.Statistic.BYTES_RECEIVED;
import static dev.sojourn.mlmodels.usage.Statistic.BYTES_SENT;
import static dev.sojourn.mlmodels.usage.Statistic.CPU_DEMAND;
import static dev.sojourn.mlmodels.usage.Statistic.CPU_PRESSURE;
import static dev.sojourn.mlmodels.usage.Statistic.CPU_TIME;
import static dev.sojourn.mlmodels.usage.Statistic.DISK_READS;
import static dev.sojourn.mlmodels.usage.Statistic.DISK_WRITES;
import static dev.sojourn.mlmodels.usage.Statistic.IO_PRESSURE;
import static dev.sojourn.mlmodels.usage.Statistic.LINK_BUSY;
import static dev.sojourn.mlmodels.usage.Statistic.READ_TIME;
import static dev.sojourn.mlmodels.usage.Statistic.SECTORS_READ;
import static dev.sojourn.mlmodels.usage.Statistic.SECTORS_WRITTEN;
import static dev.sojourn.mlmodels.usage.Statistic.WRITE_TIME;

import dev.sojourn.mlmodels.usage.NodeLoad;
import dev.sojourn.mlmodels.usage.Row;
import dev.sojourn.mlmodels.usage.Statistic;
import dev.sojourn.mlmodels.usage.Usage;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.random.RandomGenerator;

/**
 * Teaches a model to cope with what real nodes leave out, by showing it rows that lack the same.
 */
final class MissingStatistics {
  /**
   * What goes missing together: without pressure stalls, host access, a link speed, a kernel of its
   * own or disk counters.
   */
  private static final List<Set<Statistic>> GROUPS =
      List.of(
          EnumSet.of(CPU_DEMAND, CPU_PRESSURE, IO_PRESSURE),
          EnumSet.of(CPU_DEMAND, BYTES_SENT, BYTES_RECEIVED, LINK_BUSY),
          EnumSet.of(LINK_BUSY),
          EnumSet.of(READ_TIME, WRITE_TIME),
          EnumSet.of(DISK_READS, DISK_WRITES, SECTORS_READ, SECTORS_WRITTEN));

  private static final double CHANCE = 0.3;

  private MissingStatistics() {}

  /** Each row as it is, and once more with random gaps. */
  static List<Row> added(List<Row> rows, RandomGenerator random) {
    List<Row> all = new ArrayList<>(rows);
    for (Row row : rows) {
      Set<Statistic> missing = EnumSet.noneOf(Statistic.class);
      GROUPS.stream().filter(group -> random.nextDouble() < CHANCE).forEach(missing::addAll);
      // A function without a profile has only its CPU request.
      Usage profile =
          random.nextDouble() < CHANCE
              ? Usage.UNKNOWN.with(CPU_TIME, row.profile().get(CPU_TIME))
              : without(row.profile(), missing);
      NodeLoad node = new NodeLoad(row.node().cores(), without(row.node().usage(), missing));
      all.add(new Row(row.workload(), node, profile, row.cpuLimit(), row.speed()));
    }
    return all;
  }

  private static Usage without(Usage usage, Set<Statistic> missing) {
    return Usage.of(statistic -> missing.contains(statistic) ? Double.NaN : usage.get(statistic));
  }
}
