package dev.sojourn.simulator.cluster;

/**
 * A database that all pods share. Each request makes one query after its own work, and takes no
 * core while it waits. Queries begin in order, and at most {@code rate} of them a second.
 *
 * @param queryTime the seconds that a query takes once it has begun
 */
public record Database(double queryTime, double rate) {
  public Database {
    if (!(queryTime > 0 && rate > 0 && Double.isFinite(queryTime))) {
      throw new IllegalArgumentException("a database needs a positive query time and rate");
    }
  }
}
