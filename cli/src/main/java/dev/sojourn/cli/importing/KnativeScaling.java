package dev.sojourn.cli.importing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.sojourn.cli.input.BadInputException;
import dev.sojourn.cli.input.Converters;
import dev.sojourn.cli.input.Seconds;
import dev.sojourn.crds.Durations;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** Translates a revision's autoscaling annotations. Absent ones take Knative's own defaults. */
final class KnativeScaling {
  static final String PREFIX = "autoscaling.knative.dev/";

  private static final double DEFAULT_UTILIZATION_PERCENT = 70;
  private static final double DEFAULT_CONCURRENCY = 100;
  private static final double DEFAULT_RATE = 200;
  private static final double DEFAULT_WINDOW = 60;
  private static final double GRACE_PERIOD = 30;

  private static final Map<String, String> WITHOUT_EQUIVALENT =
      Map.of(
          "target-burst-capacity", "every request passes through the gateway, which queues bursts",
          "initial-scale", "use minReplicas for pods that must be there",
          "activation-scale", "a function wakes with the pods that its load calls for",
          "panic-window-percentage", "Sojourn chooses its own averaging times",
          "panic-threshold-percentage", "Sojourn chooses its own averaging times",
          "metric-aggregation-algorithm", "Sojourn chooses its own averaging times");

  private final Draft draft;

  /** Those not yet translated, by their hyphenated name. */
  private final Map<String, JsonNode> annotations = new LinkedHashMap<>();

  KnativeScaling(JsonNode templateAnnotations, Draft draft) {
    this.draft = draft;
    for (Map.Entry<String, JsonNode> entry : templateAnnotations.properties()) {
      if (entry.getKey().startsWith(PREFIX)) {
        String written = entry.getKey().substring(PREFIX.length());
        String name = written.replaceAll("(?<=[a-z])(?=[A-Z])", "-").toLowerCase(Locale.ROOT);
        // As in Knative, min-scale wins over the older minScale.
        annotations.merge(
            name, entry.getValue(), (first, second) -> name.equals(written) ? second : first);
      }
    }
  }

  void translate(int containerConcurrency) {
    boolean hpaClass = take("class").asText().startsWith("hpa.");
    target(containerConcurrency, hpaClass);
    draft.scaling.put(
        "minReplicas", Math.max(hpaClass ? 1 : 0, draft.count("min-scale", take("min-scale"), 0)));
    int most = draft.count("max-scale", take("max-scale"), 0);
    if (most > 0) {
      draft.scaling.put("maxReplicas", most);
    } else {
      most = Math.max(100, draft.scaling.path("minReplicas").asInt());
      draft.scaling.put("maxReplicas", most);
      draft.leaveOut("no max-scale", "Sojourn needs a bound, so maxReplicas is " + most);
    }
    if (containerConcurrency > 0) {
      draft.scaling.put("concurrency", containerConcurrency);
    }
    keepWarm();
    annotations.forEach(
        (name, value) ->
            draft.leaveOut(
                name + " " + value.asText(),
                WITHOUT_EQUIVALENT.getOrDefault(name, "Knative has no such annotation")));
  }

  /** Knative aims at a share of the stated target; Sojourn's target is the aim itself. */
  private void target(int containerConcurrency, boolean hpaClass) {
    boolean stated =
        containerConcurrency > 0
            || annotations.keySet().stream()
                .anyMatch(name -> name.matches("metric|target|target-utilization-percentage"));
    String metric = take("metric").asText(hpaClass ? "cpu" : "concurrency");
    double share =
        value("target-utilization-percentage", Converters::number, DEFAULT_UTILIZATION_PERCENT)
            / 100;
    if (metric.equals("rps")) {
      draft.target("RequestRate", share * value("target", Converters::number, DEFAULT_RATE));
    } else if (!metric.equals("concurrency")) {
      draft.leaveOut(
          ("metric " + metric + " " + take("target").asText()).strip(),
          "Sojourn scales to the SLO instead");
    } else if (stated) {
      double capacity = containerConcurrency > 0 ? containerConcurrency : DEFAULT_CONCURRENCY;
      double target = value("target", Converters::number, capacity);
      draft.target(
          "Concurrency", share * (containerConcurrency > 0 ? Math.min(target, capacity) : target));
    }
  }

  /**
   * Knative's last pod outlives the last request by the window, the delay, and then the retention.
   */
  private void keepWarm() {
    for (String name : new String[] {"window", "scale-down-delay"}) {
      if (annotations.containsKey(name)) {
        draft.leaveOut(name, "it counts towards keepWarm, but does not delay other scaling");
      }
    }
    double seconds =
        value("window", Seconds::parse, DEFAULT_WINDOW)
            + value("scale-down-delay", Seconds::parse, 0)
            + Math.max(
                GRACE_PERIOD, value("scale-to-zero-pod-retention-period", Seconds::parse, 0));
    draft.scaling.put("keepWarm", Durations.format(seconds));
  }

  private double value(String name, ToDoubleFunction<String> parser, double absent) {
    JsonNode value = take(name);
    try {
      return value.isMissingNode() ? absent : parser.applyAsDouble(value.asText());
    } catch (BadInputException e) {
      throw new BadInputException(draft.source + ": " + PREFIX + name + ": " + e.getMessage(), e);
    }
  }

  private JsonNode take(String name) {
    JsonNode value = annotations.remove(name);
    return value == null ? MissingNode.getInstance() : value;
  }
}
