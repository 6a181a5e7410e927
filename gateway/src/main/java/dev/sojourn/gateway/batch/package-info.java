/** Merges inference requests and divides their replies, copying every value byte for byte. */
@NullMarked
package dev.sojourn.gateway.batch;

import org.jspecify.annotations.NullMarked;
