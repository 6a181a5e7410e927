package dev.sojourn.mlmodels.model;

import java.util.List;

/**
 * Dense layers with ReLU between them. Each input is first held to the range that training saw,
 * because a network says arbitrary things outside it.
 */
@SuppressWarnings("ArrayRecordComponent") // As in Layer.
public record Network(float[] low, float[] high, List<Layer> layers) implements SpeedModel {
  /** Nodes evaluated together: enough for long vector loops, few enough to stay in the cache. */
  private static final int BLOCK = 512;

  public Network {
    layers = List.copyOf(layers);
    Layer.requireFinite(low);
    Layer.requireFinite(high);
    int width = Features.COUNT;
    boolean fits = low.length == width && high.length == width;
    for (Layer layer : layers) {
      fits &= layer.weights().length == width;
      width = layer.biases().length;
    }
    if (!fits || width != 1) {
      throw new IllegalArgumentException(
          "its layers do not lead from " + Features.COUNT + " inputs to one output");
    }
  }

  @Override
  public float[] predict(float[] features) {
    float[] speeds = new float[features.length / Features.COUNT];
    int block = Math.min(BLOCK, speeds.length);
    float[][][] values = new float[layers.size() + 1][][];
    values[0] = new float[Features.COUNT][block];
    for (int depth = 0; depth < layers.size(); depth++) {
      values[depth + 1] = new float[layers.get(depth).biases().length][block];
    }
    for (int first = 0; first < speeds.length; first += block) {
      int nodes = Math.min(block, speeds.length - first);
      for (int input = 0; input < low.length; input++) {
        float[] column = values[0][input];
        for (int node = 0; node < nodes; node++) {
          column[node] = features[(first + node) * low.length + input];
        }
        clamp(column, low[input], high[input]);
      }
      for (int depth = 0; depth < layers.size(); depth++) {
        layers.get(depth).apply(values[depth], values[depth + 1], depth < layers.size() - 1);
      }
      System.arraycopy(values[layers.size()][0], 0, speeds, first, nodes);
    }
    return speeds;
  }

  private static void clamp(float[] values, float low, float high) {
    for (int node = 0; node < values.length; node++) {
      values[node] = Math.min(high, Math.max(low, values[node]));
    }
  }
}
