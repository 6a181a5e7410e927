package dev.sojourn.mlmodels.model;

import java.util.Arrays;

/**
 * A dense layer. Nobody changes its arrays.
 *
 * @param weights a row for each input, with a column for each output
 */
@SuppressWarnings("ArrayRecordComponent") // Boxed weights would be many times slower.
public record Layer(float[][] weights, float[] biases) {
  public Layer {
    requireFinite(biases);
    for (float[] row : weights) {
      if (row.length != biases.length) {
        throw new IllegalArgumentException("a layer needs one weight for each input and bias");
      }
      requireFinite(row);
    }
  }

  static void requireFinite(float[] values) {
    for (float value : values) {
      if (!Float.isFinite(value)) {
        throw new IllegalArgumentException("it holds " + value + " in place of a number");
      }
    }
  }

  /** Each array holds one neuron's value for many nodes, so the inner loop is vectorised. */
  void apply(float[][] inputs, float[][] outputs, boolean rectify) {
    for (int output = 0; output < biases.length; output++) {
      float[] sums = outputs[output];
      Arrays.fill(sums, biases[output]);
      for (int input = 0; input < weights.length; input++) {
        addScaled(sums, inputs[input], weights[input][output]);
      }
      for (int node = 0; rectify && node < sums.length; node++) {
        sums[node] = Math.max(0, sums[node]);
      }
    }
  }

  private static void addScaled(float[] sums, float[] values, float weight) {
    for (int node = 0; node < sums.length; node++) {
      sums[node] += weight * values[node];
    }
  }
}
