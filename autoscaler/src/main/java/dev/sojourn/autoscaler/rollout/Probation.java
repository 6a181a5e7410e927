package dev.sojourn.autoscaler.rollout;

/** The watch on a template that has been promoted. */
public record Probation(String previous) {}
