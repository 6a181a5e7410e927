/** Checks and formulas that Sojourn's own code shares; not part of the library's API. */
@NullMarked
package dev.sojourn.queueing.internal;

import org.jspecify.annotations.NullMarked;
