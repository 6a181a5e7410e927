/** When requests arrive: Poisson, periodic and batch processes, and recorded traces. */
@NullMarked
package dev.sojourn.simulator.arrival;

import org.jspecify.annotations.NullMarked;
