/** What the operator costs with many functions, on a real API server. */
@NullMarked
package dev.sojourn.benchmarks.scale;

import org.jspecify.annotations.NullMarked;
