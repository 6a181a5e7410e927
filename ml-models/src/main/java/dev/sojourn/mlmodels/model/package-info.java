/** Predicts a function's speed on a node, in plain Java. */
@NullMarked
package dev.sojourn.mlmodels.model;

import org.jspecify.annotations.NullMarked;
