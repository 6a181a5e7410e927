package dev.sojourn.simulator.peer;

/** How Knative's requests find a pod. The other peers always get the least loaded one. */
public enum Balancing {
  /** By the rules of Knative's activator. */
  ACTIVATOR,
  /** As Sojourn's gateway chooses, which leaves scaling as the only difference between them. */
  LEAST_LOADED
}
