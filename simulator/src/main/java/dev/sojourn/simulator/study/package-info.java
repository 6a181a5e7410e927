/** Questions that take many runs: a peer's best setting, and confidence intervals. */
@NullMarked
package dev.sojourn.simulator.study;

import org.jspecify.annotations.NullMarked;
