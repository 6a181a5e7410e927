package dev.sojourn.mlmodels.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sojourn.mlmodels.usage.NodeLoad;
import dev.sojourn.mlmodels.usage.Row;
import dev.sojourn.mlmodels.usage.Usage;
import java.util.List;
import org.junit.jupiter.api.Test;

class AccuracyTest {
  private static final List<Row> ROWS =
      List.of(row("a", 1), row("a", 0.95), row("a", 0.5), row("b", 0.35));

  @Test
  void errorsAndPairsMatchAHandCalculation() {
    Accuracy accuracy = Accuracy.of(ROWS, new double[] {1, 0.55, 0.6, 0.35});

    assertThat(accuracy.r2()).isCloseTo(1 - 0.17 / 0.315, within(1e-9));
    assertThat(accuracy.rootMeanSquareError()).isCloseTo(Math.sqrt(0.17 / 4), within(1e-9));
    // Only 1 and 0.95 against 0.5 are pairs, and the second is the wrong way round.
    assertThat(accuracy.pairsRight()).isEqualTo(0.5);
  }

  @Test
  void aWorkloadThatIsLeftOutIsNotTrainedOn() {
    assertThat(Folds.byWorkload(ROWS).trainingSets())
        .containsExactly(ROWS.subList(3, 4), ROWS.subList(0, 3));
  }

  private static Row row(String workload, double speed) {
    return new Row(workload, new NodeLoad(1, Usage.UNKNOWN), Usage.UNKNOWN, 0, speed);
  }
}
