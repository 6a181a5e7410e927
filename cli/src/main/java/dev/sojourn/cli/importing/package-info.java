/** Turns Knative Services, and Deployments with their HPAs, into FunctionServices. */
@NullMarked
package dev.sojourn.cli.importing;

import org.jspecify.annotations.NullMarked;
