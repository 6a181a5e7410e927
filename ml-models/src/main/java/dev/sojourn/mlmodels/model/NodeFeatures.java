package dev.sojourn.mlmodels.model;

import static dev.sojourn.mlmodels.usage.Statistic.CPU_DEMAND;
import static dev.sojourn.mlmodels.usage.Statistic.CPU_TIME;
import static dev.sojourn.mlmodels.usage.Statistic.DISK_WRITES;
import static dev.sojourn.mlmodels.usage.Statistic.LINK_BUSY;
import static dev.sojourn.mlmodels.usage.Statistic.MEMORY_USED;
import static dev.sojourn.mlmodels.usage.Statistic.READ_TIME;
import static dev.sojourn.mlmodels.usage.Statistic.SECTORS_READ;
import static dev.sojourn.mlmodels.usage.Statistic.SECTORS_WRITTEN;
import static dev.sojourn.mlmodels.usage.Statistic.WRITE_TIME;

import dev.sojourn.mlmodels.usage.NodeLoad;
import dev.sojourn.mlmodels.usage.Usage;

/**
 * The part of {@link Features} that depends on the node alone. It is worked out once for each
 * sample, and not again for each pod.
 */
public final class NodeFeatures {
  private final NodeLoad load;
  final double cores;
  final double busy;
  final double demand;
  final double demandMagnitude;
  final double diskWait;
  final double diskTime;
  final double writes;
  final double sectors;
  final double link;
  final double bytes;
  final double memory;
  final boolean knowsDemand;
  final boolean knowsDiskRequests;
  final boolean knowsDiskTime;
  final boolean knowsLink;

  public NodeFeatures(NodeLoad load) {
    this.load = load;
    Usage node = load.usage();
    cores = load.cores();
    busy = Math.min(1, node.getOr(CPU_TIME, 0));
    demand = Features.demand(node);
    demandMagnitude = Features.magnitude(demand, 1);
    diskWait = Features.diskWait(node);
    diskTime = Features.magnitude(node.getOr(READ_TIME, 0) + node.getOr(WRITE_TIME, 0), 0.5);
    writes = Features.magnitude(node.getOr(DISK_WRITES, 0), 200);
    sectors = Features.magnitude(node.getOr(SECTORS_READ, 0) + node.getOr(SECTORS_WRITTEN, 0), 1e5);
    link = Math.min(1, node.getOr(LINK_BUSY, 0));
    bytes = Features.bytes(node);
    memory = node.getOr(MEMORY_USED, 0);
    knowsDemand = node.has(CPU_DEMAND);
    knowsDiskRequests = node.has(DISK_WRITES);
    knowsDiskTime = node.has(WRITE_TIME);
    knowsLink = node.has(LINK_BUSY);
  }

  public NodeLoad load() {
    return load;
  }

  /** As {@link Features#demand}. */
  public double demand() {
    return demand;
  }
}
