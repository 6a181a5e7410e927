/** Serves functions: takes each request to its function's home gateway, and there to a pod. */
@NullMarked
package dev.sojourn.gateway.routing;

import org.jspecify.annotations.NullMarked;
