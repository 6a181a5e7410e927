/** Runs functions as local processes behind the real gateway and autoscaler. */
@NullMarked
package dev.sojourn.cli.run;

import org.jspecify.annotations.NullMarked;
