package dev.sojourn.mlmodels.training;

import dev.sojourn.mlmodels.model.Layer;
import dev.sojourn.mlmodels.model.Network;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** One model's training data, with the scaling that standardises its inputs and its target. */
final class Examples {
  private record Column(float low, float high, double mean, double deviation) {
    static Column of(double[] values) {
      var summary = Arrays.stream(values).summaryStatistics();
      double mean = summary.getAverage();
      double variance =
          Arrays.stream(values).map(x -> (x - mean) * (x - mean)).sum() / values.length;
      // The floor keeps a column that hardly varies from being blown up into noise.
      return new Column(
          (float) summary.getMin(),
          (float) summary.getMax(),
          mean,
          Math.max(0.02, Math.sqrt(variance)));
    }

    float standardise(float value) {
      return (float) ((Math.min(high, Math.max(low, value)) - mean) / deviation);
    }
  }

  private final List<Column> columns;
  private final Column target;
  private final float[] inputs;
  private final float[] targets;

  /** The inputs are a matrix with one row for each speed. */
  Examples(float[] inputs, double[] speeds) {
    int width = inputs.length / speeds.length;
    columns =
        IntStream.range(0, width)
            .mapToObj(
                column ->
                    Column.of(
                        IntStream.range(0, speeds.length)
                            .mapToDouble(row -> inputs[row * width + column])
                            .toArray()))
            .toList();
    target = Column.of(speeds);
    this.inputs = standardise(inputs);
    targets = new float[speeds.length];
    for (int row = 0; row < speeds.length; row++) {
      targets[row] = target.standardise((float) speeds[row]);
    }
  }

  int size() {
    return targets.length;
  }

  int width() {
    return columns.size();
  }

  void copy(int example, float[] batchInputs, float[] batchTargets, int position) {
    System.arraycopy(inputs, example * width(), batchInputs, position * width(), width());
    batchTargets[position] = targets[example];
  }

  float[] standardise(float[] matrix) {
    float[] scaled = new float[matrix.length];
    for (int index = 0; index < matrix.length; index++) {
      scaled[index] = columns.get(index % columns.size()).standardise(matrix[index]);
    }
    return scaled;
  }

  double speed(float output) {
    return output * target.deviation() + target.mean();
  }

  /** Folds both scalings into the first and last layers, so that the file needs neither. */
  Network network(List<Layer> trained) {
    List<Layer> layers = new ArrayList<>(trained);
    layers.set(0, takingRawInputs(layers.get(0)));
    layers.set(layers.size() - 1, givingSpeed(layers.get(layers.size() - 1)));
    float[] low = new float[width()];
    float[] high = new float[width()];
    for (int input = 0; input < width(); input++) {
      low[input] = columns.get(input).low();
      high[input] = columns.get(input).high();
    }
    return new Network(low, high, layers);
  }

  private Layer takingRawInputs(Layer layer) {
    float[] biases = layer.biases().clone();
    float[][] weights = new float[width()][biases.length];
    for (int input = 0; input < width(); input++) {
      Column column = columns.get(input);
      for (int output = 0; column.low() < column.high() && output < biases.length; output++) {
        weights[input][output] = (float) (layer.weights()[input][output] / column.deviation());
        biases[output] -= (float) (weights[input][output] * column.mean());
      }
    }
    return new Layer(weights, biases);
  }

  private Layer givingSpeed(Layer layer) {
    float[][] weights =
        Arrays.stream(layer.weights())
            .map(row -> new float[] {(float) (row[0] * target.deviation())})
            .toArray(float[][]::new);
    return new Layer(weights, new float[] {(float) speed(layer.biases()[0])});
  }
}
