/** How far capacity can be overbooked among tenants that token buckets limit. */
@NullMarked
package dev.sojourn.queueing.overbooking;

import org.jspecify.annotations.NullMarked;
