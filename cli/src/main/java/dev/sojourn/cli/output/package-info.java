/** Writes results to the terminal, as text or as JSON. */
@NullMarked
package dev.sojourn.cli.output;

import org.jspecify.annotations.NullMarked;
