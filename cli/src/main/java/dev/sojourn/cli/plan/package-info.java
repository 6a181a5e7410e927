/** The {@code sojourn plan} commands: what the analytical models say about a setting. */
@NullMarked
package dev.sojourn.cli.plan;

import org.jspecify.annotations.NullMarked;
