/** The simulate command: policies compared on the traffic of a user. */
@NullMarked
package dev.sojourn.cli.simulate;

import org.jspecify.annotations.NullMarked;
