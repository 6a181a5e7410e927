package dev.sojourn.autoscaler;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.autoscaler.control.Autoscaler;
import dev.sojourn.reports.Arrivals;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.Occupancy;
import dev.sojourn.reports.PodLoad;
import java.util.List;
import org.junit.jupiter.api.Test;

/** PerRequest mode, when the gateways list other pods than were ordered. */
class PerRequestTest {
  private final Autoscaler autoscaler =
      new Autoscaler(
          ScalingSettings.forSlo(1, 0.95).withMode(new ScalingMode.PerRequest()).withKeepWarm(60),
          0);

  private static PodLoad idle(String name, double seconds) {
    return new PodLoad(name, 0, seconds, false, 0, 0, 0);
  }

  private void oneRequest(Occupancy occupancy, PodLoad... pods) {
    LoadReport idle = LoadReport.idle(1);
    autoscaler.observe(
        new LoadReport(
            1,
            new Arrivals(1, 0, List.of(1)),
            occupancy,
            idle.outcomes(),
            idle.service(),
            idle.batches(),
            List.of(pods)),
        1);
  }

  /** Its slot is held by a request that timed out. */
  @Test
  void aRequestThatWaitsBesideAnIdlePodGetsANewOne() {
    oneRequest(new Occupancy(0, 1, 0, 1, 0, 1), idle("held", 1));

    assertThat(autoscaler.decide(1, 1, 1).replicas()).isEqualTo(2);
    assertThat(autoscaler.decide(1, 2, 1).replicas()).isEqualTo(2);
  }

  @Test
  void theSurgePodOfARolloutDoesNotRaiseTheCount() {
    oneRequest(LoadReport.idle(1).occupancy(), idle("old", 3), idle("new", 0.5));

    assertThat(autoscaler.decide(1, 1, 1).replicas()).isEqualTo(1);
  }

  @Test
  void readyPodsThatNoGatewayHasListedYetAreNotCalledStarting() {
    autoscaler.observe(LoadReport.idle(1), 1);

    assertThat(autoscaler.decide(1, 3, 2).reason())
        .startsWith("3 pods: 0 busy, 1 starting, and 2 idle");
  }
}
