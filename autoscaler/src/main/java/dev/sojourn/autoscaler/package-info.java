/** Decides how many pods a function needs: load reports and a time go in, a decision comes out. */
@NullMarked
package dev.sojourn.autoscaler;

import org.jspecify.annotations.NullMarked;
