/** The slowdown that a bid buys in a queue that serves higher bids first. */
@NullMarked
package dev.sojourn.queueing.bidding;

import org.jspecify.annotations.NullMarked;
