package dev.sojourn.mlmodels.tensorflow;

import dev.sojourn.mlmodels.model.Features;
import dev.sojourn.mlmodels.model.Layer;
import dev.sojourn.mlmodels.model.Network;
import dev.sojourn.mlmodels.model.SpeedModel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.tensorflow.Graph;
import org.tensorflow.Operand;
import org.tensorflow.SavedModelBundle;
import org.tensorflow.Session;
import org.tensorflow.SessionFunction;
import org.tensorflow.Signature;
import org.tensorflow.Tensor;
import org.tensorflow.exceptions.TensorFlowException;
import org.tensorflow.ndarray.Shape;
import org.tensorflow.ndarray.buffer.DataBuffers;
import org.tensorflow.op.Ops;
import org.tensorflow.op.core.Placeholder;
import org.tensorflow.types.TFloat32;

/** A SavedModel whose default signature takes one matrix of {@link Features} and gives speeds. */
public final class SavedModel implements SpeedModel, AutoCloseable {
  private final SavedModelBundle bundle;

  private SavedModel(SavedModelBundle bundle) {
    this.bundle = bundle;
  }

  public static void export(Network network, Path folder) throws IOException {
    try (Graph graph = new Graph()) {
      Ops tf = Ops.create(graph);
      Placeholder<TFloat32> features =
          tf.withName("features")
              .placeholder(TFloat32.class, Placeholder.shape(Shape.of(-1, Features.COUNT)));
      Operand<TFloat32> values =
          tf.math.minimum(
              tf.math.maximum(features, tf.constant(network.low())), tf.constant(network.high()));
      for (int depth = 0; depth < network.layers().size(); depth++) {
        Layer layer = network.layers().get(depth);
        values = depth == 0 ? values : tf.nn.relu(values);
        values =
            tf.math.add(
                tf.linalg.matMul(values, tf.constant(layer.weights())),
                tf.constant(layer.biases()));
      }
      Signature signature =
          Signature.builder().input("features", features).output("speed", values).build();
      try (Session session = new Session(graph)) {
        SavedModelBundle.exporter(folder.toString())
            .withFunction(SessionFunction.create(signature, session))
            .export();
      }
    }
  }

  /** Loads a model and tries it, so that one of the wrong shape is refused at once. */
  public static SavedModel load(Path folder) {
    if (!Files.isRegularFile(folder.resolve("saved_model.pb"))) {
      throw new IllegalArgumentException(folder + " is not a SavedModel: it has no saved_model.pb");
    }
    SavedModel model = null;
    try {
      model =
          new SavedModel(SavedModelBundle.load(folder.toString(), SavedModelBundle.DEFAULT_TAG));
      model.predict(new float[2 * Features.COUNT]);
      return model;
    } catch (TensorFlowException | IllegalArgumentException e) {
      if (model != null) {
        model.close();
      }
      throw new IllegalArgumentException(
          "%s must take float32 [nodes, %d] and give one speed for each node: %s"
              .formatted(
                  folder,
                  Features.COUNT,
                  String.valueOf(e.getMessage()).lines().findFirst().orElse("")),
          e);
    }
  }

  @Override
  public float[] predict(float[] features) {
    float[] speeds = new float[features.length / Features.COUNT];
    try (TFloat32 input =
            TFloat32.tensorOf(Shape.of(speeds.length, Features.COUNT), DataBuffers.of(features));
        Tensor output = bundle.function(Signature.DEFAULT_KEY).call(input)) {
      if (!(output instanceof TFloat32 floats) || output.shape().size() != speeds.length) {
        throw new IllegalArgumentException("it gave " + output.dataType() + " " + output.shape());
      }
      floats.copyTo(DataBuffers.of(speeds, false, false));
      return speeds;
    }
  }

  @Override
  public void close() {
    bundle.close();
  }
}
