/** Rate limits, and the bounds on what waiting requests may hold. */
@NullMarked
package dev.sojourn.dispatch.limits;

import org.jspecify.annotations.NullMarked;
