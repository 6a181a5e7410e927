/**
 * Workloads with different bottlenecks. They need only the JDK, so that they also run in a bare
 * pod.
 */
@NullMarked
package dev.sojourn.benchmarks.workloads;

import org.jspecify.annotations.NullMarked;
