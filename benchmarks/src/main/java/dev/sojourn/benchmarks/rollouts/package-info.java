/** Simulated rollouts of good and bad templates. */
@NullMarked
package dev.sojourn.benchmarks.rollouts;

import org.jspecify.annotations.NullMarked;
