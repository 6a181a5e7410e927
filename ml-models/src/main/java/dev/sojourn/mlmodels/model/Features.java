package dev.sojourn.mlmodels.model;

import static dev.sojourn.mlmodels.usage.Statistic.BYTES_RECEIVED;
import static dev.sojourn.mlmodels.usage.Statistic.BYTES_SENT;
import static dev.sojourn.mlmodels.usage.Statistic.CPU_DEMAND;
import static dev.sojourn.mlmodels.usage.Statistic.CPU_IO_WAIT;
import static dev.sojourn.mlmodels.usage.Statistic.CPU_PRESSURE;
import static dev.sojourn.mlmodels.usage.Statistic.CPU_TIME;
import static dev.sojourn.mlmodels.usage.Statistic.CPU_USER;
import static dev.sojourn.mlmodels.usage.Statistic.DISK_WRITES;
import static dev.sojourn.mlmodels.usage.Statistic.IO_PRESSURE;
import static dev.sojourn.mlmodels.usage.Statistic.LINK_BUSY;
import static dev.sojourn.mlmodels.usage.Statistic.LOAD_AVERAGE;
import static dev.sojourn.mlmodels.usage.Statistic.MEMORY_USED;
import static dev.sojourn.mlmodels.usage.Statistic.READ_TIME;
import static dev.sojourn.mlmodels.usage.Statistic.SECTORS_READ;
import static dev.sojourn.mlmodels.usage.Statistic.SECTORS_WRITTEN;
import static dev.sojourn.mlmodels.usage.Statistic.WRITE_TIME;

import dev.sojourn.mlmodels.usage.NodeLoad;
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
    onDisk = Math.min(1, diskWait(profile));
    onLink = Math.min(1, profile.getOr(LINK_BUSY, 0));
    bytes = magnitude(bytes(profile), 1e6);
    atLimit = cpuLimit > 0 ? Math.min(1, cpu / cpuLimit) : 0;
  }

  public static float[] of(List<Row> rows) {
    float[] matrix = new float[rows.size() * COUNT];
    for (int index = 0; index < rows.size(); index++) {
      Row row = rows.get(index);
      new Features(row.profile(), row.cpuLimit()).write(row.node(), matrix, index);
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
  public void write(NodeLoad load, float[] matrix, int row) {
    Usage node = load.usage();
    double cores = load.cores();
    double busy = Math.min(1, node.getOr(CPU_TIME, 0));
    double demand = demand(node);
    double diskTime = magnitude(node.getOr(READ_TIME, 0) + node.getOr(WRITE_TIME, 0), 0.5);
    double sectors = node.getOr(SECTORS_READ, 0) + node.getOr(SECTORS_WRITTEN, 0);
    double link = Math.min(1, node.getOr(LINK_BUSY, 0));
    // A runnable thread gets what is free, or else an equal share with the others that are.
    double threads = Math.max(1, cpu);
    double share = Math.max((1 - busy) * cores, threads * cores / (demand * cores + threads));
    // One that sleeps between bursts of work waits behind this many others each time it wakes.
    double queued = Math.max(0, demand + (threads - cores) / cores);
    double wakeUpShare = 1 / (1 + onCpu * queued);

    int at = row * COUNT;
    matrix[at++] = (float) busy;
    matrix[at++] = (float) magnitude(demand, 1);
    matrix[at++] = (float) diskTime;
    matrix[at++] = (float) link;
    matrix[at++] = (float) node.getOr(MEMORY_USED, 0);
    matrix[at++] = node.has(CPU_DEMAND) ? 1 : 0;
    matrix[at++] = node.has(DISK_WRITES) ? 1 : 0;
    matrix[at++] = node.has(WRITE_TIME) ? 1 : 0;
    matrix[at++] = node.has(LINK_BUSY) ? 1 : 0;
    matrix[at++] = measured ? 1 : 0;
    matrix[at++] = (float) onCpu;
    matrix[at++] = (float) onDisk;
    matrix[at++] = (float) atLimit;
    matrix[at++] = (float) Math.min(1, share / cpu);
    matrix[at++] = (float) wakeUpShare;
    // A pod held at its limit makes up for waiting in the time that it would be throttled.
    matrix[at++] = (float) (atLimit > 0.9 ? 1 : wakeUpShare);
    matrix[at++] = (float) (onDisk * Math.min(1, diskWait(node)));
    matrix[at++] = (float) (onDisk * diskTime);
    matrix[at++] = (float) (onDisk * magnitude(node.getOr(DISK_WRITES, 0), 200));
    matrix[at++] = (float) (onDisk * magnitude(sectors, 1e5));
    matrix[at++] = (float) (onDisk * magnitude(queued, 1));
    matrix[at++] = (float) (1 / Math.max(1, onLink + link));
    matrix[at++] = (float) (onLink * link);
    matrix[at++] = (float) (Math.min(1, bytes) * link);
    matrix[at] = (float) (bytes * magnitude(bytes(node), 1e6));
  }

  private static double diskWait(Usage usage) {
    return usage.getOr(IO_PRESSURE, usage.getOr(CPU_IO_WAIT, 0));
  }

  private static double bytes(Usage usage) {
    return usage.getOr(BYTES_SENT, 0) + usage.getOr(BYTES_RECEIVED, 0);
  }

  /** Linear up to about the unit, and logarithmic beyond. */
  private static double magnitude(double value, double unit) {
    return Math.log(1 + value / unit);
  }
}
