/** The gateway's process in a cluster. */
@NullMarked
package dev.sojourn.gateway;

import org.jspecify.annotations.NullMarked;
