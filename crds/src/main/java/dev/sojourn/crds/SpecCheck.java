package dev.sojourn.crds;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds, without a cluster, what the API server would refuse in a FunctionService, and what is
 * wrong with a schedule beyond that.
 */
public final class SpecCheck {
  private final List<String> problems = new ArrayList<>();

  private SpecCheck() {}

  /** One line for each problem, starting with the field's path. Empty if all is well. */
  public static List<String> problems(FunctionService function) {
    var check = new SpecCheck();
    String name = function.getMetadata() == null ? null : function.getMetadata().getName();
    if (check.present("metadata.name", name)) {
      check.rule(
          "metadata.name",
          requireNonNull(name).length() <= Names.MAX_FUNCTION_NAME
              && name.matches(Rules.NAME_SYNTAX),
          Rules.NAME_MESSAGE);
    }
    if (check.present("spec", function.getSpec())) {
      check.spec(function.getSpec());
    }
    return List.copyOf(check.problems);
  }

  /** As {@link #problems(FunctionService)}, of the schedules alone. */
  public static List<String> problems(List<Schedule> schedules) {
    var check = new SpecCheck();
    check.schedules(schedules);
    return List.copyOf(check.problems);
  }

  private void spec(FunctionServiceSpec spec) {
    boolean timeoutValid = timeLimit("spec.timeout", spec.timeout());
    if (present("spec.slo", spec.slo())) {
      Slo slo = spec.slo();
      if (timeLimit("spec.slo.latency", slo.latency()) && timeoutValid) {
        rule(
            "spec",
            slo.latencySeconds() <= spec.timeoutSeconds(),
            Rules.SLO_WITHIN_TIMEOUT_MESSAGE);
      }
      percentile("spec.slo.percentile", slo.percentile());
    }
    requestClasses(
        spec.requestClasses(), timeoutValid ? spec.timeoutSeconds() : Double.POSITIVE_INFINITY);
    rule(
        "spec",
        (spec.template() == null) != (spec.workloadRef() == null),
        Rules.ONE_WORKLOAD_MESSAGE);
    if (spec.template() != null) {
      template(spec);
    }
    WorkloadRef workload = spec.workloadRef();
    if (workload != null) {
      objectName("spec.workloadRef.name", workload.name());
    }
    PoolRef pool = spec.poolRef();
    if (pool != null) {
      objectName("spec.poolRef.name", pool.name());
      rule("spec", workload == null, Rules.POOL_NEEDS_TEMPLATE_MESSAGE);
    }
    RolloutSpec rollout = spec.rollout();
    if (rollout != null) {
      range("spec.rollout.percent", rollout.percent(), 0, 100);
      rule("spec", workload == null, Rules.ROLLOUT_NEEDS_TEMPLATE_MESSAGE);
    }
    AllowFrom allowFrom = spec.allowFrom();
    if (allowFrom != null && present("spec.allowFrom.namespaces", allowFrom.namespaces())) {
      namespaces(allowFrom.namespaces());
    }
    scaling(spec.scaling());
    atMost("spec.healthPaths", spec.healthPaths(), Rules.MAX_PATHS);
    rule(
        "spec.healthPaths",
        spec.healthPaths().stream().allMatch(Rules::isPath),
        Rules.PATHS_MESSAGE);
    rateLimits(spec.rateLimits());
    Batching batching = spec.batching();
    if (batching != null) {
      present("spec.batching.protocol", batching.protocol());
      range("spec.batching.maxBatchSize", batching.maxBatchSize(), 1, Rules.MAX_BATCH_SIZE);
    }
  }

  private void requestClasses(List<RequestClass> classes, double timeoutSeconds) {
    atMost("spec.requestClasses", classes, Rules.MAX_CLASSES);
    List<String> names = classes.stream().map(RequestClass::name).filter(Objects::nonNull).toList();
    rule(
        "spec.requestClasses",
        Set.copyOf(names).size() == names.size(),
        Rules.UNIQUE_CLASSES_MESSAGE);
    for (int i = 0; i < classes.size(); i++) {
      requestClass("spec.requestClasses[" + i + "]", classes.get(i), timeoutSeconds);
    }
  }

  private void requestClass(String path, RequestClass given, double timeoutSeconds) {
    if (present(path + ".name", given.name())
        && fits(path + ".name", given.name(), Rules.MAX_CLASS_NAME)) {
      rule(path + ".name", Rules.isClassName(given.name()), Rules.CLASS_NAME_MESSAGE);
    }
    String prefix = given.pathPrefix();
    rule(path, prefix != null || !given.methods().isEmpty(), Rules.CLASS_MATCHES_MESSAGE);
    if (prefix != null && fits(path + ".pathPrefix", prefix, Rules.MAX_PATH_LENGTH)) {
      rule(path + ".pathPrefix", Rules.isPathPrefix(prefix), Rules.PATH_PREFIX_MESSAGE);
    }
    atMost(path + ".methods", given.methods(), Rules.MAX_METHODS);
    rule(
        path + ".methods",
        given.methods().stream().allMatch(Rules::isMethod),
        Rules.METHODS_MESSAGE);
    ClassSlo slo = given.slo();
    if (present(path + ".slo", slo)) {
      if (timeLimit(path + ".slo.latency", slo.latency())) {
        rule(
            path,
            Durations.seconds(slo.latency()) <= timeoutSeconds,
            Rules.CLASSES_WITHIN_TIMEOUT_MESSAGE);
      }
      percentile(path + ".slo.percentile", slo.percentile());
    }
  }

  private void percentile(String path, @Nullable Double value) {
    rule(path, value == null || (value >= 50 && value < 100), Rules.PERCENTILE_MESSAGE);
  }

  private void objectName(String path, String name) {
    if (present(path, name)) {
      rule(
          path,
          !name.isEmpty() && name.length() <= Rules.MAX_OBJECT_NAME,
          "must have 1 to " + Rules.MAX_OBJECT_NAME + " characters");
    }
  }

  private void rateLimits(List<RateLimit> limits) {
    atMost("spec.rateLimits", limits, Rules.MAX_RATE_LIMITS);
    for (int i = 0; i < limits.size(); i++) {
      RateLimit limit = limits.get(i);
      String path = "spec.rateLimits[" + i + "]";
      if (present(path + ".rate", limit.rate())) {
        rule(path + ".rate", limit.hasValidRate(), Rules.RATE_MESSAGE);
      }
      present(path + ".burst", limit.burst());
      range(path + ".burst", limit.burst(), 1, Rules.MAX_BURST);
    }
  }

  private void namespaces(List<String> names) {
    atMost("spec.allowFrom.namespaces", names, AllowFrom.MAX_NAMESPACES);
    rule(
        "spec.allowFrom.namespaces",
        names.stream().allMatch(AllowFrom::isNamespace),
        Rules.NAMESPACES_MESSAGE);
  }

  private void template(FunctionServiceSpec spec) {
    try {
      spec.podTemplate();
    } catch (IllegalArgumentException e) {
      problems.add(String.valueOf(e.getMessage()));
    }
  }

  private void scaling(Scaling scaling) {
    range("spec.scaling.minReplicas", scaling.minReplicas(), 0, Rules.MAX_REPLICAS);
    range("spec.scaling.maxReplicas", scaling.maxReplicas(), 1, Rules.MAX_REPLICAS);
    range("spec.scaling.concurrency", scaling.concurrency(), 1, Rules.MAX_CONCURRENCY);
    rule(
        "spec.scaling",
        scaling.minReplicas() <= scaling.maxReplicas(),
        Rules.REPLICA_RANGE_MESSAGE);
    rule(
        "spec.scaling.keepWarm",
        scaling.keepWarm().equals(Rules.AUTO) || isDuration(scaling.keepWarm(), 0, 168 * 3600),
        Rules.KEEP_WARM_MESSAGE);
    Target target = scaling.target();
    rule(
        "spec.scaling",
        (scaling.mode() == Scaling.Mode.TARGET) == (target != null),
        Rules.TARGET_WITH_MODE_MESSAGE);
    if (target != null && present("spec.scaling.target.value", target.value())) {
      rule("spec.scaling.target.value", target.value() > 0, Rules.POSITIVE_MESSAGE);
    }
    schedules(scaling.schedules());
  }

  private void schedules(List<Schedule> schedules) {
    atMost("spec.scaling.schedules", schedules, Rules.MAX_SCHEDULES);
    for (int i = 0; i < schedules.size(); i++) {
      schedule("spec.scaling.schedules[" + i + "]", schedules.get(i));
    }
  }

  private void schedule(String path, Schedule schedule) {
    String cron = schedule.cron();
    if (present(path + ".cron", cron)
        && fits(path + ".cron", cron, Rules.MAX_CRON_LENGTH)
        && rule(path + ".cron", cron.matches(Rules.CRON_SYNTAX), Rules.CRON_MESSAGE)) {
      parses(path + ".cron", () -> CronTimes.line(cron));
    }
    String zone = schedule.timeZone();
    if (fits(path + ".timeZone", zone, Rules.MAX_TIME_ZONE_LENGTH)
        && rule(
            path + ".timeZone", zone.matches(Rules.TIME_ZONE_SYNTAX), Rules.TIME_ZONE_MESSAGE)) {
      parses(path + ".timeZone", () -> CronTimes.zone(zone));
    }
    if (present(path + ".duration", schedule.duration())) {
      rule(
          path + ".duration",
          isDuration(schedule.duration(), 60, Rules.MAX_WINDOW_SECONDS),
          Rules.WINDOW_MESSAGE);
    }
    present(path + ".minReplicas", schedule.minReplicas());
    range(path + ".minReplicas", schedule.minReplicas(), 1, Rules.MAX_REPLICAS);
  }

  private void parses(String path, Runnable parser) {
    try {
      parser.run();
    } catch (IllegalArgumentException e) {
      problems.add(path + ": " + e.getMessage());
    }
  }

  private boolean timeLimit(String path, String text) {
    return present(path, text)
        && rule(
            path, isDuration(text, 0.001, Rules.MAX_TIME_LIMIT_SECONDS), Rules.TIME_LIMIT_MESSAGE);
  }

  private static boolean isDuration(String text, double least, double most) {
    return Durations.isValid(text)
        && Durations.seconds(text) >= least
        && Durations.seconds(text) <= most;
  }

  private void range(String path, @Nullable Integer value, int least, int most) {
    if (value != null) {
      rule(path, value >= least, "should be greater than or equal to " + least);
      rule(path, value <= most, "should be less than or equal to " + most);
    }
  }

  private void atMost(String path, List<?> items, int most) {
    rule(path, items.size() <= most, "must have at most " + most + " items");
  }

  private boolean fits(String path, String text, int most) {
    return rule(path, text.length() <= most, "may not be more than " + most + " characters");
  }

  private boolean present(String path, @Nullable Object value) {
    return rule(path, value != null, "Required value");
  }

  private boolean rule(String path, boolean holds, String message) {
    if (!holds) {
      problems.add(path + ": " + message);
    }
    return holds;
  }
}
