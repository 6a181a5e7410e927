/** The operator's process: its settings, its probes, and the wiring of its parts. */
@NullMarked
package dev.sojourn.operator;

import org.jspecify.annotations.NullMarked;
