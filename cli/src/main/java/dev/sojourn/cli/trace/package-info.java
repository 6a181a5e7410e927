/** Reads recorded traffic, and the flags that describe a load. */
@NullMarked
package dev.sojourn.cli.trace;

import org.jspecify.annotations.NullMarked;
