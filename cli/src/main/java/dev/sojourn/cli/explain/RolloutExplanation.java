package dev.sojourn.cli.explain;

import dev.sojourn.cli.output.Format;
import dev.sojourn.crds.RolloutStatus;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A function's rollout as {@code explain} tells it. Its components are the JSON keys. */
record RolloutExplanation(
    String phase, String stable, @Nullable String candidate, double share, String message) {

  static RolloutExplanation of(RolloutStatus status) {
    return new RolloutExplanation(
        status.phase(),
        status.stable(),
        status.candidate(),
        status.percent() / 100.0,
        status.message());
  }

  /** None while there is only the stable template to tell of. */
  List<String> lines() {
    if (phase.equals(RolloutStatus.STABLE)) {
      return List.of();
    }
    String split =
        candidate == null
            ? "%s: revision %s takes all requests.".formatted(phase, stable)
            : "%s: revision %s takes %s of the requests, and revision %s the rest."
                .formatted(phase, candidate, Format.percent(share), stable);
    return List.of(split, message);
  }
}
