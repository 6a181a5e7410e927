/** The CPU limit model against the sample function under a real cgroup quota. */
@NullMarked
package dev.sojourn.benchmarks.cpu;

import org.jspecify.annotations.NullMarked;
