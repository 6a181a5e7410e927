/** A sample function that needs only the JDK. */
@NullMarked
package dev.sojourn.examples;

import org.jspecify.annotations.NullMarked;
