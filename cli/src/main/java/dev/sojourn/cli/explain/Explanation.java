package dev.sojourn.cli.explain;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.sojourn.cli.output.Format;
import dev.sojourn.crds.DecisionStatus;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.FunctionServiceSpec;
import dev.sojourn.crds.FunctionServiceStatus;
import dev.sojourn.crds.Slo;
import dev.sojourn.specs.StoredProfile;
import io.fabric8.kubernetes.api.model.Condition;
import io.fabric8.kubernetes.api.model.Pod;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A function's state in plain words. Its components are the JSON keys. */
record Explanation(
    String name,
    String namespace,
    @JsonUnwrapped SloSummary slo,
    int replicas,
    int readyReplicas,
    List<String> problems,
    @Nullable RolloutExplanation rollout,
    List<String> reasons,
    List<PodPlacement> placements,
    List<String> savings) {

  static Explanation of(FunctionService function, List<Pod> pods) {
    FunctionServiceStatus status =
        requireNonNullElse(function.getStatus(), FunctionServiceStatus.NONE);
    List<Pod> staying = pods.stream().filter(pod -> !pod.isMarkedForDeletion()).toList();
    Savings savings = new Savings(function.getSpec(), status);
    return new Explanation(
        function.getMetadata().getName(),
        function.getMetadata().getNamespace(),
        SloSummary.of(function.getSpec(), status),
        status.replicas(),
        status.readyReplicas(),
        problems(function, status),
        status.rollout() == null ? null : RolloutExplanation.of(status.rollout()),
        reasons(function.getSpec(), status),
        staying.stream().flatMap(pod -> PodPlacement.of(pod).stream()).toList(),
        savings.list());
  }

  String text() {
    List<String> rolloutLines = rollout == null ? List.of() : rollout.lines();
    return "%s %s.%n".formatted(name, slo.verdict())
        + indented(Stream.ofNullable(slo.message()).toList())
        + "%n%s in namespace %s has %d of %s ready.%n"
            .formatted(name, namespace, readyReplicas, Savings.pods(replicas))
        + section(
            "What holds it back",
            problems.stream()
                .filter(
                    problem -> !problem.equals(slo.message()) && !rolloutLines.contains(problem))
                .toList())
        + section("Its rollout", rolloutLines)
        + section("Its request classes", slo.classTable())
        + section("Why this many", reasons)
        + section(
            "Where the pods went",
            placements.isEmpty()
                ? List.of()
                : PodPlacement.table(placements).toString().lines().toList())
        + section("What would make it cheaper", savings);
  }

  private static List<String> problems(FunctionService function, FunctionServiceStatus status) {
    List<String> problems = new ArrayList<>();
    if (status.observedGeneration()
        < requireNonNullElse(function.getMetadata().getGeneration(), 0L)) {
      problems.add(
          "The operator has not seen this spec yet. If that lasts, check that it runs and watches this namespace.");
    }
    status.conditions().stream()
        .filter(Explanation::isBad)
        .map(Condition::getMessage)
        .distinct()
        .forEach(problems::add);
    return problems;
  }

  private static boolean isBad(Condition condition) {
    boolean badWhenTrue =
        List.of("Stalled", "Reconciling", "ScalingLimited", "SpillOverFragile")
            .contains(condition.getType());
    return condition.getStatus().equals(badWhenTrue ? "True" : "False");
  }

  private static List<String> reasons(FunctionServiceSpec spec, FunctionServiceStatus status) {
    List<String> reasons = new ArrayList<>();
    if (spec.scaling().paused()) {
      reasons.add("Scaling is paused, so the count stays as it is.");
    } else if (spec.scaling().recommendOnly()) {
      reasons.add("Sojourn only recommends, and changes no count.");
    }
    DecisionStatus decision = status.decision();
    if (decision == null) {
      return reasons;
    }
    reasons.add("The last decision: " + decision.reason());
    Slo slo = spec.slo();
    reasons.add(
        "The SLO is %s at p%s. At %s requests a second, %s%s."
            .formatted(
                slo.latency(),
                Format.number(slo.percentile()),
                Format.number(decision.requestRate()),
                decision.observedLatency() == null
                    ? "no latency has been observed lately"
                    : decision.observedLatency() + " is observed",
                decision.predictedLatency() == null
                    ? ""
                    : " and " + decision.predictedLatency() + " predicted"));
    if (decision.missRatio() != null && decision.errorRatio() != null) {
      reasons.add(
          "In the last minute that had requests, %s missed the SLO and %s got an error."
              .formatted(
                  Format.percent(decision.missRatio()), Format.percent(decision.errorRatio())));
    }
    if (decision.streamSlots() != null) {
      reasons.add(
          "Beside its %d requests, a pod may hold %d streams or requests of slow callers."
              .formatted(decision.concurrency(), decision.streamSlots()));
    }
    StoredProfile.read(status.profile())
        .ifPresent(
            profile ->
                reasons.add(
                    "It has learned that a request takes %s in a pod of its own, and that a pod takes %s to start."
                        .formatted(
                            Format.duration(profile.serviceTime()),
                            Format.duration(profile.podStart()))));
    if (status.cpu() != null) {
      reasons.add(status.cpu().message());
    }
    return reasons;
  }

  private static String section(String heading, List<String> lines) {
    return lines.isEmpty() ? "" : "\n" + heading + "\n" + indented(lines);
  }

  private static String indented(List<String> lines) {
    return lines.stream()
        .map(line -> "  " + line.replaceAll("\\p{Cc}", " ") + "\n")
        .collect(joining());
  }
}
