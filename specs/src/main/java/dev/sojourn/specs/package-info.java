/** Translates a function's spec for the autoscaler, which knows nothing of Kubernetes. */
@NullMarked
package dev.sojourn.specs;

import org.jspecify.annotations.NullMarked;
