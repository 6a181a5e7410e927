/** The autoscaler of one function, and the loop that carries out its decisions. */
@NullMarked
package dev.sojourn.autoscaler.control;

import org.jspecify.annotations.NullMarked;
