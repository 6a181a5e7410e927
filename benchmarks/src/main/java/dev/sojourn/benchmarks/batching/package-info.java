/** Pods and SLO misses of inference with and without batching. */
@NullMarked
package dev.sojourn.benchmarks.batching;

import org.jspecify.annotations.NullMarked;
