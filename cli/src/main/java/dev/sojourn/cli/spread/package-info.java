/** The commands of Smart Spread: train, profile and model. */
@NullMarked
package dev.sojourn.cli.spread;

import org.jspecify.annotations.NullMarked;
