/** The access log and the spans, both made from each request's record. */
@NullMarked
package dev.sojourn.gateway.telemetry;

import org.jspecify.annotations.NullMarked;
