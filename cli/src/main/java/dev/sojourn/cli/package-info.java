/** The sojourn command and its list of subcommands. */
@NullMarked
package dev.sojourn.cli;

import org.jspecify.annotations.NullMarked;
