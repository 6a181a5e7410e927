/** Adds up what happens to requests, for the next load report. */
@NullMarked
package dev.sojourn.dispatch.recording;

import org.jspecify.annotations.NullMarked;
