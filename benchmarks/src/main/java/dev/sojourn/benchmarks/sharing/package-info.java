/** The overflow bound, the bid advisor and the spill-over reserve against simulations. */
@NullMarked
package dev.sojourn.benchmarks.sharing;

import org.jspecify.annotations.NullMarked;
