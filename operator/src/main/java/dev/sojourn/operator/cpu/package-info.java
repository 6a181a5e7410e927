/** Measures each function's CPU time for a request, and recommends a CPU limit from it. */
@NullMarked
package dev.sojourn.operator.cpu;

import org.jspecify.annotations.NullMarked;
