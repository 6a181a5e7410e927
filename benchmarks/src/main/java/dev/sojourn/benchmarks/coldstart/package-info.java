/** Measures, on a real cluster, how much of a cold start Sojourn adds to Kubernetes' own. */
@NullMarked
package dev.sojourn.benchmarks.coldstart;

import org.jspecify.annotations.NullMarked;
