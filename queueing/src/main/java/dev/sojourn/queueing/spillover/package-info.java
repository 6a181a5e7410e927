/** When groups of servers that take each other's overflow can lock into congestion. */
@NullMarked
package dev.sojourn.queueing.spillover;

import org.jspecify.annotations.NullMarked;
