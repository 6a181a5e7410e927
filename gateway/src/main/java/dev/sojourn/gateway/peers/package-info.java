/** How gateways agree, without the operator or the API server, on the one home of each function. */
@NullMarked
package dev.sojourn.gateway.peers;

import org.jspecify.annotations.NullMarked;
