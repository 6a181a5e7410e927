/** Real processes behind the real gateway, beside what the simulator says of them. */
@NullMarked
package dev.sojourn.benchmarks.live;

import org.jspecify.annotations.NullMarked;
