/** The objects that run a function's pods: their templates, their counts, and how pods leave. */
@NullMarked
package dev.sojourn.operator.workload;

import org.jspecify.annotations.NullMarked;
