package dev.sojourn.specs;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.sojourn.autoscaler.ClassObjective;
import dev.sojourn.autoscaler.RolloutSettings;
import dev.sojourn.autoscaler.ScalingMode;
import dev.sojourn.autoscaler.ScalingSettings;
import dev.sojourn.autoscaler.ScheduledMinimum;
import dev.sojourn.crds.CronTimes;
import dev.sojourn.crds.Durations;
import dev.sojourn.crds.FunctionServiceSpec;
import dev.sojourn.crds.QueueOrder;
import dev.sojourn.crds.RolloutSpec;
import dev.sojourn.crds.Scaling;
import dev.sojourn.crds.Slo;
import dev.sojourn.crds.SpecCheck;
import dev.sojourn.crds.Target;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** What a spec asks of the autoscaler, alike on a cluster, in a local run and in the simulator. */
public final class SpecSettings {
  private SpecSettings() {}

  public static ScalingSettings of(FunctionServiceSpec spec) {
    Scaling scaling = spec.scaling();
    ScalingSettings settings =
        ScalingSettings.forSlo(spec.slo().latencySeconds(), spec.slo().quantile())
            .withMode(mode(scaling))
            .withReplicas(scaling.minReplicas(), scaling.maxReplicas())
            .withTimeout(spec.timeoutSeconds())
            .withOldestFirst(spec.queueOrder() == QueueOrder.FIFO)
            .withSchedules(schedules(scaling))
            .withRollout(rollout(requireNonNullElse(spec.rollout(), RolloutSpec.DEFAULT)))
            .withClasses(
                spec.requestClasses().stream().map(each -> objective(each.name(), spec)).toList());
    OptionalDouble keepWarm = scaling.keepWarmSeconds();
    settings =
        keepWarm.isPresent()
            ? settings.withKeepWarm(keepWarm.getAsDouble())
            : settings.withAutoKeepWarm();
    Integer concurrency = scaling.concurrency();
    return concurrency == null ? settings : settings.withConcurrency(concurrency);
  }

  private static RolloutSettings rollout(RolloutSpec spec) {
    RolloutSettings usual =
        RolloutSettings.of(
            switch (spec.strategy()) {
              case GUARDED -> RolloutSettings.Strategy.GUARDED;
              case MANUAL -> RolloutSettings.Strategy.MANUAL;
              case IMMEDIATE -> RolloutSettings.Strategy.IMMEDIATE;
            });
    return usual
        .withPercent(requireNonNullElse(spec.percent(), usual.percent()))
        .withSurge(spec.surge());
  }

  /** A faulty schedule is left out. Whoever takes the spec tells the user of it. */
  private static List<ScheduledMinimum> schedules(Scaling scaling) {
    return scaling.schedules().stream()
        .filter(schedule -> SpecCheck.problems(List.of(schedule)).isEmpty())
        .map(
            schedule ->
                new ScheduledMinimum(
                    "'" + schedule.cron() + "' (" + schedule.timeZone() + ")",
                    new CronOpenings(schedule.openings()),
                    Durations.seconds(schedule.duration()),
                    schedule.minReplicas()))
        .toList();
  }

  /** A record, so that the settings of an unchanged spec are equal. */
  private record CronOpenings(CronTimes times) implements ScheduledMinimum.Openings {
    @Override
    public Optional<Instant> after(Instant time) {
      return times.after(time);
    }
  }

  private static ClassObjective objective(String requestClass, FunctionServiceSpec spec) {
    Slo slo = spec.sloOf(requestClass);
    return new ClassObjective(requestClass, slo.latencySeconds(), slo.quantile());
  }

  private static ScalingMode mode(Scaling scaling) {
    return switch (scaling.mode()) {
      case MODEL -> new ScalingMode.Model();
      case PER_REQUEST -> new ScalingMode.PerRequest();
      case TARGET -> target(requireNonNull(scaling.target()));
    };
  }

  private static ScalingMode target(Target target) {
    return new ScalingMode.Target(
        switch (target.metric()) {
          case CONCURRENCY -> ScalingMode.Metric.CONCURRENCY;
          case REQUEST_RATE -> ScalingMode.Metric.REQUEST_RATE;
        },
        target.value());
  }
}
