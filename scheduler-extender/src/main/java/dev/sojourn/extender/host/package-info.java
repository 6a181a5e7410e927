/** Reads what a Linux node and its pods use from /proc, /sys and their cgroups. */
@NullMarked
package dev.sojourn.extender.host;

import org.jspecify.annotations.NullMarked;
