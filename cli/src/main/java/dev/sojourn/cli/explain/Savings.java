package dev.sojourn.cli.explain;

import static java.util.Objects.requireNonNullElse;

import dev.sojourn.autoscaler.Profile;
import dev.sojourn.cli.output.Format;
import dev.sojourn.crds.DecisionStatus;
import dev.sojourn.crds.FunctionServiceSpec;
import dev.sojourn.crds.FunctionServiceStatus;
import dev.sojourn.crds.Scaling;
import dev.sojourn.queueing.replicas.PodQueue;
import dev.sojourn.specs.StoredProfile;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** What would lower a function's pod count, judged from its learned profile at today's rate. */
record Savings(FunctionServiceSpec spec, FunctionServiceStatus status) {
  /** The search for a pod count gives up this far above what would carry the load at all. */
  private static final int MAX_SPARE_PODS = 200;

  private static final double SPEEDUP = 1.25;

  List<String> list() {
    DecisionStatus decision = status.decision();
    if (decision == null) {
      return List.of("Nothing is known yet.");
    }
    if (spec.scaling().recommendOnly() && decision.replicas() < status.replicas()) {
      boolean keepsFound = spec.workloadRef() != null && !spec.workloadRef().trafficMoved();
      return List.of(
          "Without recommendOnly, %sSojourn would run %s in place of %d."
              .formatted(
                  keepsFound ? "and once workloadRef.trafficMoved is set, " : "",
                  pods(decision.replicas()),
                  status.replicas()));
    }
    if (decision.replicas() == 0) {
      return List.of("Nothing: it needs no pod now.");
    }
    if (decision.requestRate() == 0) {
      return List.of(
          "It is idle. "
              + restraint(decision)
                  .orElse(
                      "A pod stays for keepWarm (%s). Less would free it sooner, for more cold starts."
                          .formatted(
                              requireNonNullElse(decision.keepWarm(), spec.scaling().keepWarm()))));
    }
    if (spec.batching() != null) {
      // The stored profile lacks the batch times, and would count pods as if nothing were merged.
      return List.of(
          restraint(decision)
              .orElse(
                  decision.replicas() == 1
                      ? "Nothing: one pod carries the load."
                      : "A looser SLO or a higher maxBatchSize would allow larger batches on fewer pods."));
    }
    return StoredProfile.read(status.profile())
        .map(profile -> underLoad(decision, profile))
        .orElse(List.of("Too few requests have been served to tell."));
  }

  static String pods(int count) {
    return count + (count == 1 ? " pod" : " pods");
  }

  private List<String> underLoad(DecisionStatus decision, Profile profile) {
    PodQueue queue = profile.queue(requireNonNullElse(decision.concurrency(), 1));
    double rate = decision.requestRate();
    double latency = spec.slo().latencySeconds();
    OptionalInt steady = leastPods(queue, rate, latency);
    if (steady.isEmpty()) {
      return List.of("No pod count meets the SLO. Make requests faster, or loosen it.");
    }
    int needed = steady.getAsInt();
    List<String> savings = new ArrayList<>();
    if (needed < decision.replicas()) {
      savings.add(
          "A steady load of this rate would need "
              + pods(needed)
              + ". "
              + restraint(decision).orElse(margin(profile)));
    }
    // The autoscaler may run fewer than a steady load needs, as at maxReplicas.
    int baseline = Math.min(needed, decision.replicas());
    leastPods(queue, rate, 2 * latency).stream()
        .filter(count -> count < baseline)
        .forEach(
            count ->
                savings.add(
                    "An SLO of %s would need %s in place of %d."
                        .formatted(Format.duration(2 * latency), pods(count), baseline)));
    // Faster requests are the same queue on a slower clock.
    leastPods(queue, rate / SPEEDUP, latency * SPEEDUP).stream()
        .filter(count -> count < baseline)
        .forEach(
            count ->
                savings.add(
                    "Requests that took %s less time would need %s in place of %d."
                        .formatted(Format.percent(1 - 1 / SPEEDUP), pods(count), baseline)));
    return savings.isEmpty()
        ? List.of(
            "Little: neither twice the latency nor somewhat faster requests would save a pod.")
        : savings;
  }

  /** The setting that holds the count where it is, whatever the load. */
  private Optional<String> restraint(DecisionStatus decision) {
    Scaling scaling = spec.scaling();
    if (scaling.paused()) {
      return Optional.of("Scaling is paused; let it go on.");
    }
    if (status.condition("ScalingLimited").isPresent()) {
      return Optional.of(
          "The replicas that were found stay until workloadRef.trafficMoved is set.");
    }
    return decision.replicas() == scaling.minReplicas()
        ? Optional.of("minReplicas keeps " + scaling.minReplicas() + "; lower it.")
        : Optional.empty();
  }

  private String margin(Profile profile) {
    return spec.scaling().mode() == Scaling.Mode.MODEL
        ? "The rest cover changes of load; pods that started in less than "
            + Format.duration(profile.podStart())
            + " would allow fewer."
        : "Mode Model would scale to the SLO.";
  }

  private OptionalInt leastPods(PodQueue queue, double rate, double latency) {
    int least = (int) (rate / queue.capacity()) + 1;
    return IntStream.rangeClosed(least, least + MAX_SPARE_PODS)
        .filter(
            pods -> queue.latency(pods, rate, 1).missRatio(latency) <= 1 - spec.slo().quantile())
        .findFirst();
  }
}
