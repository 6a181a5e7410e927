/** Runs a gateway as a pod: what it watches, what it serves to the system, and how it stops. */
@NullMarked
package dev.sojourn.gateway.cluster;

import org.jspecify.annotations.NullMarked;
