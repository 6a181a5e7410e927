/** Ranks nodes for a pod and says why, without I/O. */
@NullMarked
package dev.sojourn.extender.placement;

import org.jspecify.annotations.NullMarked;
