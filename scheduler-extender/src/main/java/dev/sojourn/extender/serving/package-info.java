/** Chooses the model that answers: the shipped one, a retrained one, or a sidecar's. */
@NullMarked
package dev.sojourn.extender.serving;

import org.jspecify.annotations.NullMarked;
