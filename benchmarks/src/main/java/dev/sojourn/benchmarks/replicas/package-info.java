/** The cluster chain against measured Knative runs, and its speed. */
@NullMarked
package dev.sojourn.benchmarks.replicas;

import org.jspecify.annotations.NullMarked;
