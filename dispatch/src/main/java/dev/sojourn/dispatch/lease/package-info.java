/** How a busy function's home lets other gateways serve it, within the function's limits. */
@NullMarked
package dev.sojourn.dispatch.lease;

import org.jspecify.annotations.NullMarked;
