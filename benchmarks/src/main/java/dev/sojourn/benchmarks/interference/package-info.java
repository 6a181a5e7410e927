/** Measures how neighbours slow a workload down, as rows for Smart Spread to learn from. */
@NullMarked
package dev.sojourn.benchmarks.interference;

import org.jspecify.annotations.NullMarked;
