package dev.sojourn.mlmodels.training;

import static dev.sojourn.mlmodels.usage.Statistic.CPU_DEMAND;
import static dev.sojourn.mlmodels.usage.Statistic.CPU_TIME;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import dev.sojourn.mlmodels.model.Features;
import dev.sojourn.mlmodels.model.ModelFile;
import dev.sojourn.mlmodels.model.Network;
import dev.sojourn.mlmodels.tensorflow.SavedModel;
import dev.sojourn.mlmodels.usage.NodeLoad;
import dev.sojourn.mlmodels.usage.Row;
import dev.sojourn.mlmodels.usage.RowFormat;
import dev.sojourn.mlmodels.usage.Usage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@DisabledOnOs(
    value = {OS.MAC, OS.WINDOWS},
    architectures = {"x86_64", "amd64"},
    disabledReason = "the build has no native libraries for them")
class NativeTrainingTest {
  private static final List<Row> FAIR_SHARE = rows(demand -> 1 / (1 + demand), 1);

  @Test
  void djlTheBuiltInEvaluationAndTensorFlowAgree(@TempDir Path folder) throws IOException {
    // Beyond the training range too, where all three must hold the inputs to it.
    List<Row> unseen = List.of(row(0.1, 1), row(0.9, 1), row(2.2, 1), row(50, 1));
    try (NetworkStack stack =
        new NetworkStack(Recipe.SOJOURN, List.of(FAIR_SHARE.subList(0, 20), FAIR_SHARE), 1)) {
      stack.train(() -> {});
      Network network = ModelFile.parse(ModelFile.format(stack.export(1)));
      SavedModel.export(network, folder);

      double[] djl = stack.predict(1, unseen);
      float[] builtIn = network.predict(Features.of(unseen));
      try (SavedModel tensorFlow = SavedModel.load(folder)) {
        assertThat(tensorFlow.predict(Features.of(unseen))).containsExactly(builtIn, within(1e-5f));
      }
      for (int row = 0; row < djl.length; row++) {
        assertThat((double) builtIn[row]).isCloseTo(djl[row], within(1e-5));
      }
      assertThat(djl[1]).isCloseTo(1 / 1.9, within(0.02));
    }
  }

  @Test
  void aDamagedSavedModelIsRefused(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("saved_model.pb"), "not a model");

    assertThatIllegalArgumentException()
        .isThrownBy(() -> SavedModel.load(folder))
        .withMessageContaining(folder.toString());
  }

  @Test
  void retrainingIsSeededAndReplacesOnlyAWorseModel() {
    List<Row> recorded = rows(demand -> 1 - demand / 10, 2);

    Retraining first = Retraining.of(ModelFile.shipped(), List.of(), recorded, 1);
    Retraining second = Retraining.of(first.challenger(), List.of(), recorded, 1);

    assertThat(first.isBetter()).isTrue();
    assertThat(first.heldOut()).isEqualTo(25);
    assertThat(ModelFile.format(second.challenger()))
        .isEqualTo(ModelFile.format(first.challenger()));
    assertThat(second.isBetter()).isFalse();
  }

  @Test
  void collectingGarbageInTheMiddleOfAStepDoesNotChangeTheModel() {
    var training = new Training(FAIR_SHARE, 1);
    var steps = new AtomicInteger();
    Runnable collectDuringTheNextStep =
        () -> {
          if (steps.incrementAndGet() % 15 == 0) {
            new Thread(System::gc).start();
          }
        };

    Network disturbed = training.fit(collectDuringTheNextStep);

    assertThat(ModelFile.checksum(disturbed)).isEqualTo(ModelFile.checksum(training.fit(() -> {})));
  }

  @Test
  void theShippedRowsPredictWorkloadsThatWereLeftOut() throws IOException {
    List<List<String>> lines =
        Files.readAllLines(Path.of("src/main/resources/dev/sojourn/mlmodels/usage/rows.csv"))
            .stream()
            .map(line -> List.of(line.split(",", -1)))
            .toList();
    List<Row> rows =
        lines.stream()
            .skip(1)
            .map(
                cells ->
                    RowFormat.row(
                        cells.get(1), name -> number(cells.get(lines.get(0).indexOf(name)))))
            .toList();

    Accuracy unseen =
        new Training(rows, 1).validate(Recipe.SOJOURN, () -> {}).leaveOneWorkloadOut();

    assertThat(unseen.r2()).isGreaterThanOrEqualTo(0.75);
    assertThat(unseen.pairsRight()).isGreaterThanOrEqualTo(0.85);
  }

  private static double number(String cell) {
    return cell.isEmpty() ? Double.NaN : Double.parseDouble(cell);
  }

  private static List<Row> rows(DoubleUnaryOperator speed, long seed) {
    return new Random(seed)
        .doubles(100, 0, 3)
        .mapToObj(demand -> row(demand, speed.applyAsDouble(demand)))
        .toList();
  }

  private static Row row(double demand, double speed) {
    Usage node = Usage.UNKNOWN.with(CPU_TIME, Math.min(1, demand)).with(CPU_DEMAND, demand);
    return new Row("spin", new NodeLoad(1, node), Usage.UNKNOWN.with(CPU_TIME, 1), 0, speed);
  }
}
