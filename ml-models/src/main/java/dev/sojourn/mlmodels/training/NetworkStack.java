package dev.sojourn.mlmodels.training;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.Shape;
import ai.djl.training.GradientCollector;
import ai.djl.training.optimizer.Optimizer;
import dev.sojourn.mlmodels.model.Layer;
import dev.sojourn.mlmodels.model.Network;
import dev.sojourn.mlmodels.usage.Row;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Independent networks of one recipe, each with its own rows, trained in DJL as one stack of
 * tensors. A step of so small a network costs little but its calls into PyTorch, so twenty folds of
 * a cross-validation train about as fast as one.
 */
final class NetworkStack implements AutoCloseable {
  private final Recipe recipe;
  private final SplittableRandom random;
  private final List<Examples> examples;
  private final NDManager manager = offlineManager();

  /** Weights and biases of each layer in turn. The first axis is the network. */
  private final List<NDArray> parameters = new ArrayList<>();

  NetworkStack(Recipe recipe, List<List<Row>> trainingSets, long seed) {
    this.recipe = recipe;
    random = new SplittableRandom(seed);
    examples = trainingSets.stream().map(rows -> recipe.examples(rows, random)).toList();
    int inputs = examples.get(0).width();
    for (int outputs : recipe.widths()) {
      // Glorot's uniform initialisation.
      parameters.add(uniform(inputs, outputs, Math.sqrt(6.0 / (inputs + outputs))));
      parameters.add(uniform(1, outputs, 0.01));
      inputs = outputs;
    }
  }

  void train(Runnable afterEachStep) {
    Optimizer optimizer = recipe.optimizer();
    int width = examples.get(0).width();
    float[] targets = new float[examples.size() * recipe.batch];
    float[] inputs = new float[targets.length * width];
    for (int step = 0; step < recipe.steps; step++) {
      for (int position = 0; position < targets.length; position++) {
        Examples own = examples.get(position / recipe.batch);
        own.copy(random.nextInt(own.size()), inputs, targets, position);
      }
      try (NDManager scratch = manager.newSubManager()) {
        try (GradientCollector gradients = manager.getEngine().newGradientCollector()) {
          NDArray outputs =
              forward(scratch.create(inputs, new Shape(examples.size(), recipe.batch, width)));
          NDArray errors = outputs.sub(scratch.create(targets, outputs.getShape()));
          gradients.backward(recipe.loss(errors));
        }
        for (int index = 0; index < parameters.size(); index++) {
          try (NDArray gradient = parameters.get(index).getGradient()) {
            optimizer.update(Integer.toString(index), parameters.get(index), gradient);
          }
        }
      }
      afterEachStep.run();
    }
  }

  /** One network's speeds, as DJL computes them. */
  double[] predict(int network, List<Row> rows) {
    Examples own = examples.get(network);
    try (NDManager scratch = manager.newSubManager()) {
      NDArray inputs =
          scratch.create(
              own.standardise(recipe.inputs(rows)), new Shape(1, rows.size(), own.width()));
      float[] outputs = forward(inputs).toFloatArray();
      return IntStream.range(0, rows.size())
          .mapToDouble(row -> own.speed(outputs[network * rows.size() + row]))
          .toArray();
    }
  }

  Network export(int network) {
    List<Layer> layers = new ArrayList<>();
    for (int index = 0; index < parameters.size(); index += 2) {
      layers.add(new Layer(matrix(index, network), matrix(index + 1, network)[0]));
    }
    return examples.get(network).network(layers);
  }

  @Override
  public void close() {
    manager.close();
  }

  private NDArray forward(NDArray inputs) {
    NDArray values = inputs;
    for (int index = 0; index < parameters.size(); index += 2) {
      values = index == 0 ? values : recipe.activate(values);
      values = values.matMul(parameters.get(index)).add(parameters.get(index + 1));
    }
    return values;
  }

  private float[][] matrix(int parameter, int network) {
    Shape shape = parameters.get(parameter).getShape();
    int rows = (int) shape.get(1);
    int columns = (int) shape.get(2);
    float[] all = parameters.get(parameter).toFloatArray();
    return IntStream.range(network * rows, (network + 1) * rows)
        .mapToObj(row -> Arrays.copyOfRange(all, row * columns, (row + 1) * columns))
        .toArray(float[][]::new);
  }

  private NDArray uniform(int rows, int columns, double bound) {
    float[] values = new float[examples.size() * rows * columns];
    for (int index = 0; index < values.length; index++) {
      values[index] = (float) random.nextDouble(-bound, bound);
    }
    NDArray parameter = manager.create(values, new Shape(examples.size(), rows, columns));
    parameter.setRequiresGradient(true);
    return parameter;
  }

  /** No downloads and no usage tracking. One thread, so that a seed gives the same sums. */
  private static NDManager offlineManager() {
    System.setProperty("ai.djl.offline", "true");
    System.setProperty("OPT_OUT_TRACKING", "true");
    System.setProperty("ai.djl.pytorch.num_threads", "1");
    System.setProperty("ai.djl.pytorch.num_interop_threads", "1");
    return NDManager.newBaseManager("PyTorch");
  }
}
