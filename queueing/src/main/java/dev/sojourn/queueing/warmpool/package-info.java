/** The pool of warm instances on a platform that starts one instance for each request. */
@NullMarked
package dev.sojourn.queueing.warmpool;

import org.jspecify.annotations.NullMarked;
