/** Probability laws of durations, in seconds. */
@NullMarked
package dev.sojourn.queueing.distribution;

import org.jspecify.annotations.NullMarked;
