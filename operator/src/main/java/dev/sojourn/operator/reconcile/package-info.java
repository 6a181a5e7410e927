/** Keeps each function's objects, status and Events in step with its spec. */
@NullMarked
package dev.sojourn.operator.reconcile;

import org.jspecify.annotations.NullMarked;
