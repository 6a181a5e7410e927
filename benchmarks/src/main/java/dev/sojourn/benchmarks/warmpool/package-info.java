/** The warm-pool model against measured AWS Lambda runs. */
@NullMarked
package dev.sojourn.benchmarks.warmpool;

import org.jspecify.annotations.NullMarked;
