/** What a function loses when its slots or its rate limit are divided among gateways. */
@NullMarked
package dev.sojourn.benchmarks.leases;

import org.jspecify.annotations.NullMarked;
