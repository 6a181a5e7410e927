/** Response times under a CPU limit, which is close to a deferrable server. */
@NullMarked
package dev.sojourn.queueing.cpubudget;

import org.jspecify.annotations.NullMarked;
