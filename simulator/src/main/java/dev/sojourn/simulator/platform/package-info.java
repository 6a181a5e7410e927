/** Sojourn's production dispatcher and autoscaler, hosted in the simulated cluster. */
@NullMarked
package dev.sojourn.simulator.platform;

import org.jspecify.annotations.NullMarked;
