/** How fast the simulator runs. */
@NullMarked
package dev.sojourn.benchmarks.simulator;

import org.jspecify.annotations.NullMarked;
