package dev.sojourn.cli.explain;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.sojourn.cli.output.Format;
import dev.sojourn.cli.output.TextTable;
import dev.sojourn.crds.ClassStatus;
import dev.sojourn.crds.DecisionStatus;
import dev.sojourn.crds.Durations;
import dev.sojourn.crds.FunctionServiceSpec;
import dev.sojourn.crds.FunctionServiceStatus;
import io.fabric8.kubernetes.api.model.Condition;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Whether a function meets its SLO, as its status tells. Its components are JSON keys, and each is
 * null while it is not known.
 *
 * @param cause the reason of the condition SloMet, while that is false
 */
@JsonInclude(JsonInclude.Include.ALWAYS)
record SloSummary(
    @Nullable Boolean sloMet,
    @Nullable String cause,
    @Nullable String message,
    @Nullable Double missRatio,
    @Nullable Double errorRatio,
    List<ClassRow> requestClasses) {

  /** One request class. Times are in seconds. */
  @JsonInclude(JsonInclude.Include.ALWAYS)
  record ClassRow(
      String name,
      String slo,
      boolean sloMet,
      double requestRate,
      double missRatio,
      double errorRatio,
      @Nullable Double latency,
      @Nullable Double serviceTime) {}

  static SloSummary of(FunctionServiceSpec spec, FunctionServiceStatus status) {
    Optional<Condition> condition = status.condition("SloMet");
    Optional<DecisionStatus> decision = Optional.ofNullable(status.decision());
    return new SloSummary(
        condition
            .map(Condition::getStatus)
            .filter(truth -> !truth.equals("Unknown"))
            .map("True"::equals)
            .orElse(null),
        condition
            .filter(found -> found.getStatus().equals("False"))
            .map(Condition::getReason)
            .orElse(null),
        condition.map(Condition::getMessage).orElse(null),
        decision.map(DecisionStatus::missRatio).orElse(null),
        decision.map(DecisionStatus::errorRatio).orElse(null),
        decision.map(DecisionStatus::requestClasses).orElse(List.of()).stream()
            .map(figures -> row(spec, figures))
            .toList());
  }

  /** It follows the function's name in a sentence. */
  String verdict() {
    if (sloMet == null) {
      return "is not known to meet or to miss its SLO";
    }
    return sloMet
        ? "meets its SLO"
        : "misses its SLO (" + requireNonNullElse(cause, "no cause given") + ")";
  }

  /** Empty if the function has no request classes. */
  List<String> classTable() {
    var table =
        new TextTable("Class", "SLO", "Met", "Rate", "Latency", "Missed", "Errors", "Service time");
    for (ClassRow row : requestClasses) {
      table.row(
          row.name(),
          row.slo(),
          row.sloMet() ? "yes" : "no",
          row.requestRate(),
          Format.duration(requireNonNullElse(row.latency(), Double.NaN)),
          Format.percent(row.missRatio()),
          Format.percent(row.errorRatio()),
          Format.duration(requireNonNullElse(row.serviceTime(), Double.NaN)));
    }
    return requestClasses.isEmpty() ? List.of() : table.toString().lines().toList();
  }

  private static ClassRow row(FunctionServiceSpec spec, ClassStatus figures) {
    return new ClassRow(
        figures.name(),
        spec.sloOf(figures.name()).inShort(),
        figures.sloMet(),
        figures.requestRate(),
        figures.missRatio(),
        figures.errorRatio(),
        seconds(figures.observedLatency()),
        seconds(figures.serviceTime()));
  }

  private static @Nullable Double seconds(@Nullable String duration) {
    return duration == null ? null : Durations.seconds(duration);
  }
}
