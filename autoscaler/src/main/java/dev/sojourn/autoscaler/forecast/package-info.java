/** The load to come, and the pods that it needs. */
@NullMarked
package dev.sojourn.autoscaler.forecast;

import org.jspecify.annotations.NullMarked;
