/** Times the extender's answer for a large cluster. */
@NullMarked
package dev.sojourn.benchmarks.prioritize;

import org.jspecify.annotations.NullMarked;
