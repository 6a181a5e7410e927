package dev.sojourn.operator.scaling;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sojourn.autoscaler.Compliance;
import dev.sojourn.autoscaler.Decision;
import dev.sojourn.autoscaler.Prediction;
import dev.sojourn.autoscaler.Profile;
import dev.sojourn.autoscaler.forecast.RecurringPeaks;
import dev.sojourn.crds.ClassStatus;
import dev.sojourn.crds.DecisionStatus;
import dev.sojourn.crds.Durations;
import dev.sojourn.crds.FunctionServiceStatus;
import dev.sojourn.crds.RolloutStatus;
import dev.sojourn.reports.SpillAdvice;
import dev.sojourn.specs.StoredProfile;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The autoscaler's part of a function's status.
 *
 * @param revision of the template that the profile belongs to
 * @param compliance unknown in a stored status, as the condition SloMet keeps the last verdict
 * @param rollout null for a workloadRef
 */
public record ScalingStatus(
    DecisionStatus decision,
    String revision,
    @Nullable ObjectNode profile,
    @Nullable SpillAdvice spill,
    Compliance compliance,
    @Nullable RolloutStatus rollout) {
  private static final Logger LOG = LoggerFactory.getLogger(ScalingStatus.class);

  /** A key within the profile, where every earlier release passes over what it does not know. */
  private static final String PEAKS = "recurringPeaks";

  private static final ObjectMapper JSON = new ObjectMapper();

  static ScalingStatus of(
      Decision decision,
      int replicas,
      String reason,
      String revision,
      Optional<Profile> profile,
      RecurringPeaks peaks,
      @Nullable SpillAdvice spill,
      @Nullable RolloutStatus rollout) {
    Prediction prediction = decision.prediction();
    Compliance compliance = decision.compliance();
    boolean judged = compliance.requests() > 0;
    return new ScalingStatus(
        new DecisionStatus(
            replicas,
            reason,
            rounded(decision.rate(), 2),
            duration(decision.observedLatency()),
            prediction == null ? null : duration(prediction.latency()),
            prediction == null ? null : share(prediction.missRatio()),
            prediction == null ? null : rounded(prediction.meanReplicas(), 2),
            prediction == null ? null : rounded(prediction.target(), 3),
            decision.concurrencyLimit(),
            decision.sloAttainable(),
            duration(decision.leastLatency()),
            duration(decision.keepWarm().seconds()),
            share(decision.keepWarm().predictedColdStarts()),
            share(decision.keepWarm().observedColdStarts()),
            decision.streamSlots() == 0 ? null : decision.streamSlots(),
            judged ? share(compliance.missRatio()) : null,
            judged ? share(compliance.errorRatio()) : null,
            judged ? percent(compliance.errorRatio()) : null,
            compliance.classes().stream().map(ScalingStatus::classStatus).toList()),
        revision,
        profile.map(known -> tree(known, peaks)).orElse(null),
        spill,
        compliance,
        rollout);
  }

  private static ObjectNode tree(Profile profile, RecurringPeaks peaks) {
    ObjectNode tree = JSON.valueToTree(profile);
    return peaks.peaks().isEmpty() ? tree : tree.put(PEAKS, peaks.text());
  }

  private static ClassStatus classStatus(Compliance.ClassCompliance figures) {
    return new ClassStatus(
        figures.name(),
        figures.met(),
        rounded(figures.requestRate(), 2),
        rounded(figures.missRatio(), 5),
        rounded(figures.errorRatio(), 5),
        duration(figures.latency()),
        duration(figures.serviceTime()));
  }

  /** What an earlier operator left in status. */
  static Optional<ScalingStatus> stored(@Nullable FunctionServiceStatus status) {
    if (status == null || status.decision() == null) {
      return Optional.empty();
    }
    return Optional.of(
        new ScalingStatus(
            status.decision(),
            requireNonNullElse(status.profileRevision(), ""),
            status.profile(),
            null,
            Compliance.UNKNOWN,
            status.rollout()));
  }

  ScalingStatus with(RolloutStatus changed) {
    return new ScalingStatus(decision, revision, profile, spill, compliance, changed);
  }

  /** Empty if there is none, or it is damaged or of an unknown version. */
  public Optional<Profile> readProfile() {
    Optional<Profile> read = StoredProfile.read(profile);
    if (profile != null && read.isEmpty()) {
      LOG.warn("Learning afresh, as the stored profile is damaged or of an unknown version");
    }
    return read;
  }

  /** None if there are none, or they are damaged or of an unknown version. */
  RecurringPeaks readPeaks() {
    try {
      return profile != null && profile.has(PEAKS)
          ? RecurringPeaks.parse(profile.get(PEAKS).asText())
          : RecurringPeaks.NONE;
    } catch (IllegalArgumentException e) {
      LOG.warn("Learning peaks afresh, as the stored list cannot be read: {}", e.getMessage());
      return RecurringPeaks.NONE;
    }
  }

  /** Whether gateways or users must hear of the change at once. */
  boolean differsInKindFrom(ScalingStatus earlier) {
    return decision.replicas() != earlier.decision.replicas()
        || !Objects.equals(decision.concurrency(), earlier.decision.concurrency())
        || !Objects.equals(decision.streamSlots(), earlier.decision.streamSlots())
        || compliance.cause() != earlier.compliance.cause()
        || (compliance.requests() == 0) != (earlier.compliance.requests() == 0)
        || decision.sloAttainable() != earlier.decision.sloAttainable()
        || isFragile() != earlier.isFragile()
        || !revision.equals(earlier.revision)
        || (profile == null) != (earlier.profile == null);
  }

  private boolean isFragile() {
    return spill != null && spill.fragile();
  }

  private static double rounded(double value, int places) {
    double scale = Math.pow(10, places);
    return Math.round(value * scale) / scale;
  }

  private static @Nullable String duration(@Nullable Double seconds) {
    return seconds == null || !Double.isFinite(seconds) ? null : Durations.format(seconds);
  }

  /** Three significant digits, so that a rare error does not show as none. */
  private static String percent(double ratio) {
    return BigDecimal.valueOf(100 * ratio)
            .round(new MathContext(3))
            .stripTrailingZeros()
            .toPlainString()
        + "%";
  }

  private static @Nullable Double share(@Nullable Double ratio) {
    return ratio == null ? null : rounded(ratio, 5);
  }
}
