/** Functions that misbehave, as real processes behind the gateway and autoscaler of a local run. */
@NullMarked
package dev.sojourn.benchmarks.scenarios;

import org.jspecify.annotations.NullMarked;
