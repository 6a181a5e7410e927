/** The cluster Markov chain of a metric-based autoscaler, and the latency of a set of pods. */
@NullMarked
package dev.sojourn.queueing.replicas;

import org.jspecify.annotations.NullMarked;
