/** Checks and formulas that several models share; not part of the library's API. */
@NullMarked
package dev.sojourn.queueing.internal;

import org.jspecify.annotations.NullMarked;
