/** Moves HTTP between callers and upstream servers on one event loop, and decides nothing. */
@NullMarked
package dev.sojourn.gateway.http;

import org.jspecify.annotations.NullMarked;
