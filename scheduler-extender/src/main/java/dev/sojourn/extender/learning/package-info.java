/** Learns resource profiles and training rows from running pods, without I/O. */
@NullMarked
package dev.sojourn.extender.learning;

import org.jspecify.annotations.NullMarked;
