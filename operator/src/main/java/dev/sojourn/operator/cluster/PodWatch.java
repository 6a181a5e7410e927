package dev.sojourn.operator.cluster;

import io.fabric8.kubernetes.api.model.Pod;

/** Pods that are kept current in the background, until {@code stop} is run. */
public record PodWatch(Cache<Pod> pods, Runnable stop) {}
