/** Reads the gateways' load reports and joins them into one picture a second. */
@NullMarked
package dev.sojourn.operator.reports;

import org.jspecify.annotations.NullMarked;
