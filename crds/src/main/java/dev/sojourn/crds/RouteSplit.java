package dev.sojourn.crds;

import com.fasterxml.jackson.annotation.JsonInclude;
import org.jspecify.annotations.Nullable;

/**
 * How a route's requests are divided between revisions. A pod of any other revision gets requests
 * only while no pod of these can serve.
 *
 * @param percent the candidate's share
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record RouteSplit(String stable, @Nullable String candidate, int percent) {
  public static RouteSplit of(RolloutStatus rollout) {
    return new RouteSplit(rollout.stable(), rollout.candidate(), rollout.percent());
  }

  boolean withinLimits() {
    return stable != null
        && !stable.equals(candidate)
        && percent >= 0
        && percent <= (candidate == null ? 0 : 100);
  }
}
