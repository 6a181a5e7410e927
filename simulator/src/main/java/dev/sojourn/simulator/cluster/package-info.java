/** The discrete-event core: pods that start, serve and drain, and what a run measures. */
@NullMarked
package dev.sojourn.simulator.cluster;

import org.jspecify.annotations.NullMarked;
