/** The operator's reads of, and writes to, the API server. */
@NullMarked
package dev.sojourn.operator.cluster;

import org.jspecify.annotations.NullMarked;
