/** Scaling per request beside published figures, and the automatic keep-warm time. */
@NullMarked
package dev.sojourn.benchmarks.perrequest;

import org.jspecify.annotations.NullMarked;
