/** Runs spot jobs on a pool's idle capacity, higher bids first. */
@NullMarked
package dev.sojourn.operator.spot;

import org.jspecify.annotations.NullMarked;
