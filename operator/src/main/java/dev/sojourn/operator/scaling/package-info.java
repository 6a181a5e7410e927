/** The loop that turns load reports into replica counts, apart from the reconciler. */
@NullMarked
package dev.sojourn.operator.scaling;

import org.jspecify.annotations.NullMarked;
