package dev.sojourn.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.reports.PodLoad;
import dev.sojourn.reports.Refusal;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PerRequestTest {
  private static final DispatchSettings SETTINGS = DispatchSettings.defaults().withPerRequest(3);

  @Test
  void theNewestIdlePodServesSoThatOlderOnesGrowIdle() {
    Host host = new Host(SETTINGS, "old", "new");
    for (int i = 0; i < 3; i++) {
      host.dispatcher.complete(host.arrive("a", i * 10), i * 10 + 1);
    }
    assertThat(host.routes).containsOnly("a>new");
    assertThat(host.dispatcher.report(30).pods())
        .containsExactly(
            new PodLoad("old", 0, 30, false, 0, 0, 0), new PodLoad("new", 0, 9, false, 3, 3, 3));
  }

  @Test
  void eachRequestThatFindsNoIdlePodAsksForOneUntilTheMaximum() {
    Host host = new Host(SETTINGS, "p");
    host.arrive("a", 0);
    assertThat(host.dispatcher.reportDue()).isFalse();
    for (String request : List.of("b", "c")) {
      assertThat(host.arrive(request, 0).cold).isTrue();
      assertThat(host.dispatcher.reportDue()).isTrue();
      assertThat(host.dispatcher.report(0).arrivals().cold()).isEqualTo(1);
    }
    host.arrive("d", 0);
    assertThat(host.refused).isEqualTo(Map.of("d", Refusal.AT_MAXIMUM));
  }

  @Test
  void aRequestThatFindsNoIdlePodIsColdEvenIfABusyOneThenServesIt() {
    Host host = new Host(SETTINGS, "p");
    var first = host.arrive("a", 0);
    host.arrive("b", 0);

    host.dispatcher.complete(first, 0.1);

    assertThat(host.routes).containsExactly("a>p", "b>p");
    assertThat(host.dispatcher.report(1).arrivals().cold()).isEqualTo(1);
  }

  @Test
  void withSeveralSlotsTheNewestPodFillsFirst() {
    Host host = new Host(SETTINGS.withConcurrencyLimit(2), "old", "new");
    List.of("a", "b", "c").forEach(request -> host.arrive(request, 0));
    assertThat(host.routes).containsExactly("a>new", "b>new", "c>old");
  }
}
