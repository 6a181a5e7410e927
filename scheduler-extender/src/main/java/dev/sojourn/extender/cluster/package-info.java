/** The extender's dealings with the API server and the gateways. */
@NullMarked
package dev.sojourn.extender.cluster;

import org.jspecify.annotations.NullMarked;
