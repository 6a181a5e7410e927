package dev.sojourn.autoscaler.forecast;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.autoscaler.Sharing;
import dev.sojourn.autoscaler.learn.Conditions;
import dev.sojourn.autoscaler.learn.Objective;
import dev.sojourn.autoscaler.learn.ServiceModel;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;

class ChainMarginsTest {
  private static final int NOISY = 7;
  private static final ChainMargins MARGINS = new ChainMargins(conditions(5, 1));

  @Test
  void slowerPodStartsCallForMorePodsAtTheSameLoadAndNoise() {
    double slow = pods(new ChainMargins(conditions(90, 1)), 8)[NOISY];

    assertThat(slow).isGreaterThan(pods(MARGINS, 8)[NOISY] + 1);
  }

  @Test
  void aWorseForecastOrBurstierArrivalsCallForMorePods() {
    double[] calm = pods(MARGINS, 8);

    assertThat(calm[NOISY]).isGreaterThan(1.3 * calm[Margins.FIRST_RUNG]);
    assertThat(pods(new ChainMargins(conditions(5, 10)), 8)[Margins.FIRST_RUNG])
        .isGreaterThan(calm[Margins.FIRST_RUNG] + 1);
  }

  @Test
  void aTargetIsTheCheapestThatHoldsTheSlo() {
    ClusterOutlook outlook = new ClusterOutlook(conditions(5, 1), 8);
    double pods = pods(MARGINS, 8)[Margins.FIRST_RUNG];
    double error = ChainMargins.error(Margins.FIRST_RUNG);

    assertThat(outlook.missRatio(pods, error)).isLessThanOrEqualTo(0.05);
    assertThat(outlook.missRatio(0.98 * pods, error)).isGreaterThan(0.05);
  }

  @Test
  void poolingNarrowsTheMargin() {
    assertThat(pods(MARGINS, 1)[2]).isGreaterThan(1.4);
    assertThat(pods(MARGINS, 500)[2] / 500).isBetween(1.0, 1.05);
  }

  @Property(tries = 50, seed = "1")
  void marginsCoverTheLoadAndRiseByRung(@ForAll @DoubleRange(max = 1000) double load) {
    double[] pods = pods(MARGINS, load);

    assertThat(pods).isSorted();
    assertThat(pods[0]).isGreaterThanOrEqualTo(load);
  }

  private static double[] pods(Margins margins, double load) {
    double[] pods = new double[Margins.RUNGS];
    margins.pods(load, pods);
    return pods;
  }

  private static Conditions conditions(double podStart, double burstiness) {
    ServiceModel service = new ServiceModel(0.1, 0.5, 0.195, Sharing.ONE_AT_A_TIME);
    return new Conditions(
        service, 1, 4, List.of(new Objective(service, 0.5, 0.05)), podStart, burstiness);
  }
}
