package dev.sojourn.reports;

/**
 * What became of the requests that brought a pod to a given number of slots, streams included.
 *
 * @param overloads requests that the pod shed or failed, and those that it kept waiting beside
 *     streams
 * @param deaths times that a pod broke off all that it held while it held this many
 */
public record SlotLevel(int slots, long served, long overloads, long deaths) {

  SlotLevel merge(SlotLevel other) {
    return new SlotLevel(
        slots, served + other.served, overloads + other.overloads, deaths + other.deaths);
  }
}
