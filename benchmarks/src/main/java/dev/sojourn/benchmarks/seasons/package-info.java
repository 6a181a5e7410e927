/** What foreseeing recurring peaks gains, and what it costs where none recur. */
@NullMarked
package dev.sojourn.benchmarks.seasons;

import org.jspecify.annotations.NullMarked;
