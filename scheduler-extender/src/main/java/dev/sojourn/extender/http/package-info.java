/** The small HTTP server of the extender, the node agent and the model sidecar. */
@NullMarked
package dev.sojourn.extender.http;

import org.jspecify.annotations.NullMarked;
