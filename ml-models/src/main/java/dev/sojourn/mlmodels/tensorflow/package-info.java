/** Writes and runs TensorFlow SavedModels; needs TensorFlow's native library. */
@NullMarked
package dev.sojourn.mlmodels.tensorflow;

import org.jspecify.annotations.NullMarked;
