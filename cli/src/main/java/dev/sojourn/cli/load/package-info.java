/** Open-loop HTTP load, and the load command. */
@NullMarked
package dev.sojourn.cli.load;

import org.jspecify.annotations.NullMarked;
