package dev.sojourn.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.reports.RequestRecord;
import dev.sojourn.reports.SpillAdvice;
import dev.sojourn.reports.SpillLoad;
import java.util.List;
import org.junit.jupiter.api.Test;

class ZoneAffinityTest {
  private static final DispatchSettings SETTINGS =
      DispatchSettings.defaults().withConcurrencyLimit(2).withZoneAffinity(true);

  private final Host host = new Host(SETTINGS);

  ZoneAffinityTest() {
    List.of("east", "west").forEach(zone -> host.dispatcher.addPod(zone, zone, zone, "", 0, 0));
    host.dispatcher.follow(new SpillAdvice(1, 1, 0.5, false), 0);
  }

  private void arrive(String zone, String... requests) {
    List.of(requests)
        .forEach(
            request -> host.dispatcher.arrive(request, 0, zone, RequestRecord.DEFAULT_CLASS, 0));
  }

  @Test
  void fillsItsOwnZoneThenSpillsDownToTheReserve() {
    arrive("east", "a", "b", "c", "d");
    arrive("west", "own");
    assertThat(host.routes).containsExactly("a>east", "b>east", "c>west", "own>west");
  }

  @Test
  void aRequestThatMayNotSpillDoesNotHoldUpAnotherZone() {
    arrive("east", "a", "b", "c", "d");
    arrive("west", "first", "second");
    host.dispatcher.complete(host.last(), 1);
    assertThat(host.routes).endsWith("first>west", "second>west");
  }

  @Test
  void aZoneWithoutPodsMayUseEverySlot() {
    arrive("north", "a", "b", "c", "d");
    assertThat(host.routes).containsExactly("a>east", "b>west", "c>east", "d>west");
  }

  @Test
  void turningItOffSendsToTheLeastLoadedPodAnywhere() {
    arrive("east", "a");
    host.dispatcher.configure(SETTINGS.withZoneAffinity(false), 0);
    arrive("east", "b");
    assertThat(host.routes).containsExactly("a>east", "b>west");
    assertThat(host.dispatcher.report(1).spill()).isNull();
  }

  @Test
  void theReportTellsSpilledFromLocalTime() {
    arrive("east", "a", "b", "c");
    host.dispatcher.complete(host.sent.get(0), 1);
    host.dispatcher.complete(host.sent.get(2), 3);
    assertThat(host.dispatcher.report(3).spill())
        .isEqualTo(new SpillLoad(2, 4, 1, 1, 1, 3, new SpillAdvice(1, 1, 0.5, false)));
  }

  @Test
  void batchesStayWithinAZone() {
    host.dispatcher.configure(SETTINGS.withBatching(2, 0.95), 0);
    List.of("east", "west", "east", "west")
        .forEach(
            zone ->
                host.dispatcher.arriveBatchable(
                    zone, 0, "key", 1, zone, RequestRecord.DEFAULT_CLASS, 0));
    assertThat(host.routes).containsExactly("east+east>east", "west+west>west");
  }
}
