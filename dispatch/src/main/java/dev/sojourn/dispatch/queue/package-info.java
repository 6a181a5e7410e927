/** The lines in which requests wait. */
@NullMarked
package dev.sojourn.dispatch.queue;

import org.jspecify.annotations.NullMarked;
