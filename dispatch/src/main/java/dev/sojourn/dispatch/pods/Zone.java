package dev.sojourn.dispatch.pods;

/** The pods of one zone. Without zone affinity, all pods are in one. */
final class Zone<P> {
  final String name;
  final PodChoice<P> choice;

  /** Pods, and of those the ones that are not draining. */
  int pods;

  int serving;
  long freeSlots;

  Zone(String name, PodChoice<P> choice) {
    this.name = name;
    this.choice = choice;
  }
}
