/** {@code sojourn rollout}: follows and steers the rollout of a function on a cluster. */
@NullMarked
package dev.sojourn.cli.rollout;

import org.jspecify.annotations.NullMarked;
