package dev.sojourn.cli.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;

import dev.sojourn.autoscaler.Decision;
import dev.sojourn.cli.input.Manifests;
import dev.sojourn.cli.timeline.Moment;
import dev.sojourn.gateway.routing.PodEndpoint;
import dev.sojourn.gateway.routing.PodEndpoint.State;
import dev.sojourn.reports.PodLoad;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class LocalPodsTest implements LocalRuntime.Listener {
  private static final Path EXAMPLE = Path.of("..", "examples", "thumbnails.yaml");

  private final LocalPods pods =
      new LocalPods("f", new PodCommand(Manifests.function(EXAMPLE), Path.of(".")), this);

  @AfterEach
  void kill() {
    pods.killAll();
  }

  @Test
  void theIdlestGoesFirstAndABusyOneDrainsBeforeItStops() {
    pods.scaleTo(2, 0);
    await()
        .atMost(Duration.ofSeconds(90))
        .until(
            () -> {
              pods.tend(0, seconds -> {});
              return pods.ready() == 2;
            });
    pods.observe(
        List.of(new PodLoad("f-1", 3, 0, false, 0, 0, 0), new PodLoad("f-2", 1, 0, false, 0, 0, 0)),
        30,
        1);

    pods.scaleTo(1, 1);
    pods.observe(List.of(new PodLoad("f-2", 1, 0, true, 0, 0, 0)), 30, 20);
    assertThat(pods.endpoints(false))
        .extracting(PodEndpoint::name, PodEndpoint::state)
        .containsExactly(tuple("f-1", State.READY), tuple("f-2", State.DRAINING));

    pods.observe(List.of(new PodLoad("f-2", 0, 0, true, 0, 0, 0)), 30, 21);
    assertThat(pods.endpoints(false)).extracting(PodEndpoint::name).containsExactly("f-1");
  }

  @Override
  public void decided(String function, Moment moment, Decision decision) {}

  @Override
  public void warning(String text) {
    throw new AssertionError(text);
  }

  @Override
  public void podOutput(String line) {}
}
