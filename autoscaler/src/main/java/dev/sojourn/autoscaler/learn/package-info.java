/** What the load reports teach about a function and its pods. */
@NullMarked
package dev.sojourn.autoscaler.learn;

import org.jspecify.annotations.NullMarked;
