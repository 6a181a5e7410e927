/** The analytical models, one package each. Times are in seconds and rates per second. */
@NullMarked
package dev.sojourn.queueing;

import org.jspecify.annotations.NullMarked;
