package dev.sojourn.cli.run;

import dev.sojourn.autoscaler.Compliance;
import dev.sojourn.reports.Outcomes;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** How one function has kept its SLO over a whole run. Any thread may call it. */
final class SloRecord {
  private long judged;
  private long misses;
  private long errors;
  private Compliance.@Nullable Cause told;

  synchronized void add(Outcomes outcomes) {
    judged += outcomes.sloSamples();
    misses += outcomes.sloMisses();
    errors += outcomes.errors();
  }

  /** A line for the user when the SLO is first missed, when the cause changes, and when it ends. */
  synchronized Optional<String> news(Compliance compliance) {
    if (compliance.requests() == 0 || compliance.cause() == told) {
      return Optional.empty();
    }
    told = compliance.cause();
    return Optional.of(
        (compliance.met() ? "SLO met again: " : "SLO missed: ") + compliance.message());
  }

  /** Null if no request was judged. */
  synchronized @Nullable Double missRatio() {
    return share(misses);
  }

  /** Null if no request was judged. */
  synchronized @Nullable Double errorRatio() {
    return share(errors);
  }

  private @Nullable Double share(long count) {
    return judged == 0 ? null : (double) count / judged;
  }
}
