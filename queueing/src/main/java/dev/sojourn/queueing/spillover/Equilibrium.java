package dev.sojourn.queueing.spillover;

/**
 * A state in which the spilled load sustains itself.
 *
 * @param load each slot's own load
 * @param busy the probability that a group is full (the paper's delta)
 * @param stable whether the system returns here after a small push
 * @param rejection the share of requests that no group takes
 */
public record Equilibrium(double load, double busy, boolean stable, double rejection) {}
