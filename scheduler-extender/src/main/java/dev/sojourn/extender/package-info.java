/** The scheduler extender: its settings, and the wiring of its parts. */
@NullMarked
package dev.sojourn.extender;

import org.jspecify.annotations.NullMarked;
