/** Decides whether a new template is as good as the stable one, and how many pods each gets. */
@NullMarked
package dev.sojourn.autoscaler.rollout;

import org.jspecify.annotations.NullMarked;
