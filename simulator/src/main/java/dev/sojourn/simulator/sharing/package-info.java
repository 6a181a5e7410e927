/** Simulations of shared capacity: overbooked slots, a spot market, and zones that spill over. */
@NullMarked
package dev.sojourn.simulator.sharing;

import org.jspecify.annotations.NullMarked;
