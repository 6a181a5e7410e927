/** How each scaling mode chooses a replica count. */
@NullMarked
package dev.sojourn.autoscaler.policy;

import org.jspecify.annotations.NullMarked;
