/** Trains and judges models with DJL, whose PyTorch engine must be on the class path. */
@NullMarked
package dev.sojourn.mlmodels.training;

import org.jspecify.annotations.NullMarked;
