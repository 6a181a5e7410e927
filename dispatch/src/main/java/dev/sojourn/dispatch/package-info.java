/** What happens to a request, decided without I/O, and the report of the load that results. */
@NullMarked
package dev.sojourn.dispatch;

import org.jspecify.annotations.NullMarked;
