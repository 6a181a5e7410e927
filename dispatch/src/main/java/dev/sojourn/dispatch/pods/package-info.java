/** Which pod gets a request: by load and zone, past outliers and pods that warm up. */
@NullMarked
package dev.sojourn.dispatch.pods;

import org.jspecify.annotations.NullMarked;
