package dev.sojourn.mlmodels.model;

import static dev.sojourn.mlmodels.usage.Statistic.BYTES_RECEIVED;
import static dev.sojourn.mlmodels.usage.Statistic.BYTES_SENT;
import static dev.sojourn.mlmodels.usage.Statistic.CPU_DEMAND;
import static dev.sojourn.mlmodels.usage.Statistic.CPU_IO_WAIT;
import static dev.sojourn.mlmodels.usage.Statistic.CPU_PRESSURE;
import static dev.sojourn.mlmodels.usage.Statistic.CPU_TIME;
import static dev.sojourn.mlmodels.usage.Statistic.CPU_USER;
import static dev.sojourn.mlmodels.usage.Statistic.IO_PRESSURE;
import static dev.sojourn.mlmodels.usage.Statistic.LINK_BUSY;
import static dev.sojourn.mlmodels.usage.Statistic.LOAD_AVERAGE;

import dev.sojourn.mlmodels.usage.Row;
import dev.sojourn.mlmodels.usage.Usage;
import java.util.List;

/**
 * The network's inputs for one function. Raw statistics let a network recognise the workloads that
 * it was trained on, and teach it nothing about others. So the function is described by the share
 * of its time that each resource takes, and most inputs pair such a share with the node's load on
 * the same resource. An absent statistic gives 0, and a flag tells that from a measured 0.
 */
public final class Features {
  public static final List<String> NAMES =
      List.of(
          "nodeCpu",
          "nodeDemand",
          "nodeDiskTime",
          "nodeLink",
          "nodeMemory",
          "knowsDemand",
          "knowsDiskRequests",
          "knowsDiskTime",
          "knowsLink",
          "knowsProfile",
          "onCpu",
          "onDisk",
          "atLimit",
          "fairShare",
          "wakeUpShare",
          "unlimitedWakeUpShare",
          "diskByWait",
          "diskByTime",
          "diskByWrites",
          "diskBySectors",
          "diskByQueue",
          "linkShare",
          "linkByLink",
          "senderByLink",
          "bytesByBytes");
  public static final int COUNT = NAMES.size();

  /** Stands for a function of which nothing is known. */
  private static final double UNKNOWN_CPU = 0.5;

  private final boolean measured;
  private final double cpu;
  private final double onCpu;
  private final double onDisk;
  private final double onLink;
  private final double bytes;
  private final double atLimit;

  /** Takes a profile and a limit as {@link Row} describes them. */
  public Features(Usage profile, double cpuLimit) {
    measured = profile.has(CPU_USER);
    cpu = Math.max(0.001, profile.getOr(CPU_TIME, UNKNOWN_CPU));
    onCpu = Math.min(1, cpu);
    onDisk = diskWait(profile);
    onLink = Math.min(1, profile.getOr(LINK_BUSY, 0));
    bytes = bytes(profile);
    atLimit = cpuLimit > 0 ? Math.min(1, cpu / cpuLimit) : 0;
  }

  public static float[] of(List<Row> rows) {
    float[] matrix = new float[rows.size() * COUNT];
    for (int index = 0; index < rows.size(); index++) {
      Row row = rows.get(index);
      new Features(row.profile(), row.cpuLimit())
          .write(new NodeFeatures(row.node()), matrix, index);
    }
    return matrix;
  }

  /** Runnable tasks for each core, from the best statistic at hand. */
  public static double demand(Usage node) {
    double busy = node.getOr(CPU_TIME, 0);
    double waiting = busy * node.getOr(CPU_PRESSURE, 0);
    return node.getOr(CPU_DEMAND, Math.max(busy + waiting, busy * node.getOr(LOAD_AVERAGE, 0)));
  }

  /** Fills one row of a matrix that has {@link #COUNT} columns, in the order of {@link #NAMES}. */
  public void write(NodeFeatures node, float[] matrix, int row) {
    double cores = node.cores;
    // A runnable thread gets what is free, or else an equal share with the others that are.
    double threads = Math.max(1, cpu);
    double share =
        Math.max((1 - node.busy) * cores, threads * cores / (node.demand * cores + threads));
    // One that sleeps between bursts of work waits behind this many others each time it wakes.
    double queued = Math.max(0, node.demand + (threads - cores) / cores);
    double wakeUpShare = 1 / (1 + onCpu * queued);

    int at = row * COUNT;
    matrix[at++] = (float) node.busy;
    matrix[at++] = (float) node.demandMagnitude;
    matrix[at++] = (float) node.diskTime;
    matrix[at++] = (float) node.link;
    matrix[at++] = (float) node.memory;
    matrix[at++] = node.knowsDemand ? 1 : 0;
    matrix[at++] = node.knowsDiskRequests ? 1 : 0;
    matrix[at++] = node.knowsDiskTime ? 1 : 0;
    matrix[at++] = node.knowsLink ? 1 : 0;
    matrix[at++] = measured ? 1 : 0;
    matrix[at++] = (float) onCpu;
    matrix[at++] = (float) onDisk;
    matrix[at++] = (float) atLimit;
    matrix[at++] = (float) Math.min(1, share / cpu);
    matrix[at++] = (float) wakeUpShare;
    // A pod held at its limit makes up for waiting in the time that it would be throttled.
    matrix[at++] = (float) (atLimit > 0.9 ? 1 : wakeUpShare);
    matrix[at++] = (float) (onDisk * node.diskWait);
    matrix[at++] = (float) (onDisk * node.diskTime);
    matrix[at++] = (float) (onDisk * node.writes);
    matrix[at++] = (float) (onDisk * node.sectors);
    matrix[at++] = (float) (onDisk * magnitude(queued, 1));
    matrix[at++] = (float) (1 / Math.max(1, onLink + node.link));
    matrix[at++] = (float) (onLink * node.link);
    matrix[at++] = (float) (Math.min(1, bytes) * node.link);
    matrix[at] = (float) (bytes * node.bytes);
  }

  static double diskWait(Usage usage) {
    return Math.min(1, usage.getOr(IO_PRESSURE, usage.getOr(CPU_IO_WAIT, 0)));
  }

  static double bytes(Usage usage) {
    return magnitude(usage.getOr(BYTES_SENT, 0) + usage.getOr(BYTES_RECEIVED, 0), 1e6);
  }

  /** Linear up to about the unit, and logarithmic beyond. */
  static double magnitude(double value, double unit) {
    return Math.log(1 + value / unit);
  }
}
