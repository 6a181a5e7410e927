/** Pod-seconds and SLO misses of Sojourn beside tuned peers, on recorded traffic. */
@NullMarked
package dev.sojourn.benchmarks.autoscaling;

import org.jspecify.annotations.NullMarked;
