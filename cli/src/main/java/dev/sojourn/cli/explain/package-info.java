/** Says in plain words what Sojourn did with a function on a cluster, and why. */
@NullMarked
package dev.sojourn.cli.explain;

import org.jspecify.annotations.NullMarked;
