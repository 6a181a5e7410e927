package dev.sojourn.mlmodels.training;

import static dev.sojourn.mlmodels.usage.Statistic.BYTES_RECEIVED;
import static dev.sojourn.mlmodels.usage.Statistic.BYTES_SENT;
import static dev.sojourn.mlmodels.usage.Statistic.CPU_IDLE;
import static dev.sojourn.mlmodels.usage.Statistic.CPU_IO_WAIT;
import static dev.sojourn.mlmodels.usage.Statistic.CPU_TIME;
import static dev.sojourn.mlmodels.usage.Statistic.CPU_USER;
import static dev.sojourn.mlmodels.usage.Statistic.DISK_READS;
import static dev.sojourn.mlmodels.usage.Statistic.DISK_WRITES;
import static dev.sojourn.mlmodels.usage.Statistic.MEMORY_USED;
import static dev.sojourn.mlmodels.usage.Statistic.READ_TIME;
import static dev.sojourn.mlmodels.usage.Statistic.WRITE_TIME;

import ai.djl.ndarray.NDArray;
import ai.djl.nn.Activation;
import ai.djl.training.optimizer.Optimizer;
import ai.djl.training.tracker.Tracker;
import dev.sojourn.mlmodels.model.Features;
import dev.sojourn.mlmodels.usage.Row;
import dev.sojourn.mlmodels.usage.Statistic;
import dev.sojourn.mlmodels.usage.Usage;
import java.util.List;
import java.util.random.RandomGenerator;

/** A kind of model, and how it is trained. */
enum Recipe {
  SOJOURN("sojourn", 64, 1500),
  /** The same features, loss and weight decay, without a hidden layer. */
  LINEAR("linear", 64, 1000),
  /** Table 2.2 of the thesis, for as many steps as its 1,000 passes over 128 rows. */
  THESIS("thesis 10-5", 10, 12_800);

  private static final List<Statistic> THESIS_INPUTS =
      List.of(
          CPU_IDLE,
          CPU_IO_WAIT,
          CPU_USER,
          DISK_READS,
          DISK_WRITES,
          MEMORY_USED,
          BYTES_RECEIVED,
          BYTES_SENT,
          READ_TIME,
          WRITE_TIME);

  final String label;
  final int batch;
  final int steps;

  Recipe(String label, int batch, int steps) {
    this.label = label;
    this.batch = batch;
    this.steps = steps;
  }

  /** The width of each layer, the output included. */
  List<Integer> widths() {
    return switch (this) {
      case SOJOURN -> List.of(32, 1);
      case LINEAR -> List.of(1);
      case THESIS -> List.of(10, 5, 1);
    };
  }

  NDArray activate(NDArray sums) {
    return this == THESIS ? Activation.sigmoid(sums) : Activation.relu(sums);
  }

  /** The mean over a batch, summed over the networks of a stack. */
  NDArray loss(NDArray errors) {
    NDArray each = this == THESIS ? errors.square() : huber(errors);
    return each.sum().div(operand(batch, errors));
  }

  Optimizer optimizer() {
    if (this == THESIS) {
      return Optimizer.sgd().setLearningRateTracker(Tracker.fixed(0.01f)).optMomentum(0.9f).build();
    }
    Tracker fading =
        Tracker.cosine().setBaseValue(0.01f).optFinalValue(1e-4f).setMaxUpdates(steps).build();
    return Optimizer.adam().optLearningRateTracker(fading).optWeightDecays(0.01f).build();
  }

  Examples examples(List<Row> rows, RandomGenerator random) {
    List<Row> seen = this == SOJOURN ? MissingStatistics.added(rows, random) : rows;
    return new Examples(inputs(seen), seen.stream().mapToDouble(Row::speed).toArray());
  }

  float[] inputs(List<Row> rows) {
    if (this != THESIS) {
      return Features.of(rows);
    }
    float[] matrix = new float[rows.size() * 2 * THESIS_INPUTS.size()];
    int at = 0;
    for (Row row : rows) {
      for (Usage usage : List.of(row.node().usage(), row.profile().perCore(row.node().cores()))) {
        Usage withIdle = usage.with(CPU_IDLE, usage.getOr(CPU_IDLE, 1 - usage.get(CPU_TIME)));
        for (Statistic statistic : THESIS_INPUTS) {
          matrix[at++] = (float) withIdle.getOr(statistic, 0);
        }
      }
    }
    return matrix;
  }

  /** Short measurements have outliers, which the squared error would chase. */
  private static NDArray huber(NDArray errors) {
    NDArray near = errors.clip(-0.3f, 0.3f);
    return near.mul(errors.mul(operand(2, errors)).sub(near));
  }

  /**
   * A number that lives as long as the errors. Given a plain one, DJL leaves its memory to the
   * garbage collector at once, though PyTorch reads it again for the gradient.
   */
  private static NDArray operand(int number, NDArray errors) {
    return errors.getManager().create(number);
  }
}
