package dev.sojourn.mlmodels.model;

/** Predicts throughput relative to an idle node. */
@FunctionalInterface
public interface SpeedModel {
  /** One speed for each row of a matrix of {@link Features}. */
  float[] predict(float[] features);
}
