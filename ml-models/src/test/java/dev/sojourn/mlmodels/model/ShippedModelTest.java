package dev.sojourn.mlmodels.model;

import static dev.sojourn.mlmodels.usage.Statistic.BYTES_SENT;
import static dev.sojourn.mlmodels.usage.Statistic.CPU_DEMAND;
import static dev.sojourn.mlmodels.usage.Statistic.CPU_TIME;
import static dev.sojourn.mlmodels.usage.Statistic.CPU_USER;
import static dev.sojourn.mlmodels.usage.Statistic.LINK_BUSY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sojourn.mlmodels.usage.NodeLoad;
import dev.sojourn.mlmodels.usage.Row;
import dev.sojourn.mlmodels.usage.Usage;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ShippedModelTest {
  private static final Network MODEL = ModelFile.shipped();
  private static final Usage COMPUTES = cpu(1).with(CPU_USER, 1);
  private static final Usage UPLOADS =
      cpu(0.06).with(CPU_USER, 0.01).with(LINK_BUSY, 0.95).with(BYTES_SENT, 24e6);

  @Test
  void aComputingFunctionSharesACoreEquallyWithItsNeighbours() {
    assertThat(speed(COMPUTES, 1, cpu(0).with(CPU_DEMAND, 0))).isCloseTo(1, within(0.12));
    assertThat(speed(COMPUTES, 1, cpu(1).with(CPU_DEMAND, 1))).isCloseTo(1 / 2.0, within(0.12));
    assertThat(speed(COMPUTES, 1, cpu(1).with(CPU_DEMAND, 3))).isCloseTo(1 / 4.0, within(0.12));
  }

  @Test
  void halfOfALargeNodeIsRoomEnough() {
    assertThat(speed(COMPUTES, 64, cpu(0.5).with(CPU_DEMAND, 0.5))).isGreaterThan(0.85);
  }

  @Test
  void eachFunctionAvoidsItsOwnBottleneck() {
    Usage busyCore = cpu(1).with(CPU_DEMAND, 1).with(LINK_BUSY, 0);
    Usage busyLink = UPLOADS.with(CPU_DEMAND, 0.06);

    assertThat(speed(COMPUTES, 1, busyLink)).isGreaterThan(speed(COMPUTES, 1, busyCore) + 0.2);
    assertThat(speed(UPLOADS, 1, busyCore)).isGreaterThan(speed(UPLOADS, 1, busyLink) + 0.2);
  }

  @Test
  void cpuUseAloneStillTellsABusyNodeFromAnIdleOne() {
    for (Usage profile : List.of(COMPUTES, cpu(0.5), Usage.UNKNOWN)) {
      assertThat(speed(profile, 1, cpu(0))).isGreaterThan(speed(profile, 1, cpu(1)) + 0.1);
    }
  }

  @Test
  void manyNodesAtOnceGetWhatEachGetsAlone() {
    List<Row> rows =
        IntStream.range(0, 1100)
            .mapToObj(node -> new Row("", new NodeLoad(1, cpu(node / 1100.0)), COMPUTES, 0, 1))
            .toList();

    float[] together = MODEL.predict(Features.of(rows));

    for (int node = 0; node < rows.size(); node++) {
      assertThat((double) together[node])
          .isEqualTo(speed(COMPUTES, 1, rows.get(node).node().usage()));
    }
  }

  private static Usage cpu(double cores) {
    return Usage.UNKNOWN.with(CPU_TIME, cores);
  }

  private static double speed(Usage profile, double cores, Usage node) {
    return MODEL
        .predict(Features.of(List.of(new Row("", new NodeLoad(cores, node), profile, 0, 1))))[0];
  }
}
