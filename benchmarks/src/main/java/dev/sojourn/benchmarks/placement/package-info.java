/** Compares placement policies on the local cluster. */
@NullMarked
package dev.sojourn.benchmarks.placement;

import org.jspecify.annotations.NullMarked;
