/** Compares the gateway with nginx and Go's reverse proxy: CPU, added latency and memory. */
@NullMarked
package dev.sojourn.benchmarks.proxy;

import org.jspecify.annotations.NullMarked;
