package dev.sojourn.operator.reconcile;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.Names;
import dev.sojourn.operator.cluster.Samples;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.SpillAdvice;
import dev.sojourn.reports.SpillLoad;
import java.util.HashMap;
import java.util.List;
import org.junit.jupiter.api.Test;

class ZoneAffinityTest {
  private final SyncRig rig = new SyncRig();
  private final FunctionService function =
      Samples.function("app", 1, "zoneAffinity: true, " + Samples.TEMPLATE);

  @Test
  void callersAreLedToAGatewayOfTheirZone() {
    var labels = new HashMap<>(Names.GATEWAY_LABELS);
    labels.put(Names.ZONE_LABEL, "east");
    rig.cluster.put(Samples.readyPod("gateway-1", labels, "10.0.0.1"));
    rig.pass(function);

    assertThat(rig.route().zoneAffinity()).isTrue();
    var endpoint = rig.cluster.view.slices().all().get(0).getEndpoints().get(0);
    assertThat(endpoint.getHints().getForZones().get(0).getName()).isEqualTo("east");
  }

  @Test
  void theFragileRegionIsACondition() {
    rig.pass(function);
    assertThat(rig.status().condition(SpillCondition.TYPE).orElseThrow().getStatus())
        .isEqualTo("Unknown");

    LoadReport idle = LoadReport.idle(1);
    var spill = new SpillLoad(3, 300, 0, 0, 0, 0, new SpillAdvice(4, 0.5, 0.8, true));
    rig.rounds(
        1,
        new LoadReport(
            1,
            idle.arrivals(),
            idle.occupancy(),
            idle.outcomes(),
            idle.service(),
            idle.batches(),
            idle.pods(),
            spill,
            List.of(),
            List.of(),
            true));
    rig.pass(function);

    var condition = rig.status().condition(SpillCondition.TYPE).orElseThrow();
    assertThat(condition.getStatus()).isEqualTo("True");
    assertThat(condition.getMessage()).contains("load is 0.80", "as 1.5 local", "each zone is 4");
  }
}
