/** A running function's decisions over time: printed as they happen, and plotted afterwards. */
@NullMarked
package dev.sojourn.cli.timeline;

import org.jspecify.annotations.NullMarked;
