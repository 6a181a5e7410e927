/** Builds the Kubernetes objects of a function, without a client. */
@NullMarked
package dev.sojourn.operator.objects;

import org.jspecify.annotations.NullMarked;
