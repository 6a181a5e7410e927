/** The record of one request, and the load report that such records add up to. */
@NullMarked
package dev.sojourn.reports;

import org.jspecify.annotations.NullMarked;
