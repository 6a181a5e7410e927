package dev.sojourn.extender;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toMap;

import dev.sojourn.extender.agent.SampleSender;
import dev.sojourn.extender.host.NodeSample;
import dev.sojourn.extender.learning.Learner;
import dev.sojourn.extender.placement.FunctionPod;
import dev.sojourn.extender.placement.Placer;
import dev.sojourn.mlmodels.model.SpeedModel;
import dev.sojourn.mlmodels.usage.NodeLoad;
import dev.sojourn.mlmodels.usage.Statistic;
import dev.sojourn.mlmodels.usage.Usage;
import dev.sojourn.runtime.Json;
import dev.sojourn.runtime.Server;
import dev.sojourn.runtime.TokenFile;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleSupplier;

/** The extender's routes: for the scheduler, the agents and the operator. */
record Extender(Placer placer, Learner learner, DoubleSupplier clock) {
  static final String PRIORITIZE_PATH = "/scheduler/prioritize";

  private static final String REHEARSAL =
      """
      {"Pod": {"metadata": {"uid": "1", "labels": {}}, "status": {"phase": "Pending"},
               "spec": {"containers": [{"resources": {"requests": {"cpu": "1"}}}]}},
       "NodeNames": ["a", "b"]}
      """;

  /** Loading classes takes longer than the scheduler waits, so the first call must not be real. */
  static void rehearse(SpeedModel model) throws IOException {
    Placer placer = new Placer(model, function -> Optional.empty());
    Usage idle = Usage.UNKNOWN.with(Statistic.CPU_TIME, 0);
    placer.observe(
        Json.read(Json.write(new NodeSample("a", "", 1, idle, idle, Map.of())), NodeSample.class),
        0);
    new Prioritize(placer, () -> 0).answer(REHEARSAL.getBytes(UTF_8));
  }

  void serve(Server forScheduler, Server internal, TokenFile token, MeterRegistry meters) {
    Gauge.builder("sojourn.extender.fresh.nodes", () -> placer.freshNodes(clock.getAsDouble()))
        .register(meters);
    Gauge.builder(
            "sojourn.extender.stale.nodes", () -> placer.staleNodes(clock.getAsDouble()).size())
        .register(meters);
    Timer answered = meters.timer("sojourn.extender.prioritize", "outcome", "answered");
    Timer failed = meters.timer("sojourn.extender.prioritize", "outcome", "failed");
    Prioritize prioritize = new Prioritize(placer, clock);
    forScheduler.route(
        PRIORITIZE_PATH,
        Json.CONTENT_TYPE,
        null,
        body -> {
          Timer.Sample call = Timer.start(meters);
          Timer outcome = failed;
          try {
            byte[] scores = prioritize.answer(body);
            outcome = answered;
            return scores;
          } finally {
            call.stop(outcome);
          }
        });
    internal.route(
        "/usage", Json.CONTENT_TYPE, token, body -> Json.write(Map.of("pods", podCores())));
    internal.route(
        SampleSender.PATH,
        Json.CONTENT_TYPE,
        token,
        body -> Json.write(observe(Json.read(body, NodeSample.class))));
  }

  private Map<String, Map<String, Double>> podCores() {
    return placer.podUsage(clock.getAsDouble()).entrySet().stream()
        .filter(pod -> pod.getValue().has(Statistic.CPU_TIME))
        .collect(
            toMap(
                Map.Entry::getKey, pod -> Map.of("cores", pod.getValue().get(Statistic.CPU_TIME))));
  }

  /** Returns the UIDs of the node's function pods, which its agent is to report. */
  private List<String> observe(NodeSample sample) {
    double now = clock.getAsDouble();
    NodeLoad load = placer.observe(sample, now);
    List<FunctionPod> pods = placer.podsOn(sample.node());
    for (FunctionPod pod : pods) {
      Usage usage = sample.pods().get(pod.uid());
      if (usage != null && pod.ready()) {
        learner.used(pod, usage, load, now);
      }
    }
    return pods.stream().map(FunctionPod::uid).toList();
  }
}
