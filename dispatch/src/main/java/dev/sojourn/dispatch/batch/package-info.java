/** How large a batch may grow, and how long it may gather. */
@NullMarked
package dev.sojourn.dispatch.batch;

import org.jspecify.annotations.NullMarked;
