package dev.sojourn.crds;

/**
 * The API server's validation rules, each with its message. {@link SpecCheck} applies the same
 * rules without a server, and the two are tested on the same refused manifests.
 */
final class Rules {
  private static final String DURATION = "self.matches('" + Durations.SYNTAX + "')";

  static final String NAME_SYNTAX = "^[a-z]([-a-z0-9]*[a-z0-9])?$";
  static final String NAME =
      "self.metadata.name.size() <= "
          + Names.MAX_FUNCTION_NAME
          + " && self.metadata.name.matches('"
          + NAME_SYNTAX
          + "')";
  static final String NAME_MESSAGE =
      "the name becomes a Service's: at most "
          + Names.MAX_FUNCTION_NAME
          + " lower-case letters, digits and hyphens, starting with a letter";

  static final String TIME_LIMIT =
      DURATION + " && duration(self) >= duration('1ms') && duration(self) <= duration('24h')";
  static final String TIME_LIMIT_MESSAGE =
      "must be a duration from 1ms to 24h, such as 300ms, 1.5s or 10m";

  static final String AUTO = "auto";
  static final String KEEP_WARM =
      "self == '" + AUTO + "' || " + DURATION + " && duration(self) <= duration('168h')";
  static final String KEEP_WARM_MESSAGE =
      "must be auto, or a duration of at most 168h, such as 30s or 10m";

  static final String PERCENTILE = "self >= 50.0 && self < 100.0";
  static final String PERCENTILE_MESSAGE = "must be at least 50 and below 100, such as 95 or 99.9";

  static final String SLO_WITHIN_TIMEOUT =
      "!self.slo.latency.matches('"
          + Durations.SYNTAX
          + "') || !self.timeout.matches('"
          + Durations.SYNTAX
          + "') || duration(self.slo.latency) <= duration(self.timeout)";
  static final String SLO_WITHIN_TIMEOUT_MESSAGE =
      "slo.latency must not exceed timeout, which is 30s unless set";

  static final String ONE_WORKLOAD = "has(self.template) != has(self.workloadRef)";
  static final String ONE_WORKLOAD_MESSAGE = "give either a template or a workloadRef";

  static final String SAME_WORKLOAD =
      "has(self.workloadRef) ? has(oldSelf.workloadRef) && self.workloadRef.name == oldSelf.workloadRef.name : !has(oldSelf.workloadRef)";
  static final String SAME_WORKLOAD_MESSAGE =
      "workloadRef cannot be added, removed or renamed; make a new function";

  static final String NAMESPACE_SYNTAX = "^[a-z0-9]([-a-z0-9]{0,61}[a-z0-9])?$";
  static final String NAMESPACES = "self.all(name, name.matches('" + NAMESPACE_SYNTAX + "'))";
  static final String NAMESPACES_MESSAGE = "each must be a namespace's exact name";

  static final String POOL_NEEDS_TEMPLATE = "!has(self.poolRef) || !has(self.workloadRef)";
  static final String POOL_NEEDS_TEMPLATE_MESSAGE = "poolRef needs a template, not a workloadRef";

  static final String REPLICA_RANGE = "self.minReplicas <= self.maxReplicas";
  static final String REPLICA_RANGE_MESSAGE = "minReplicas must not exceed maxReplicas";

  static final String TARGET_WITH_MODE = "(self.mode == 'Target') == has(self.target)";
  static final String TARGET_WITH_MODE_MESSAGE =
      "mode Target needs a target, and a target needs mode Target";

  static final String POSITIVE = "self > 0.0";
  static final String POSITIVE_MESSAGE = "must be above 0";

  static final String RATE = "self >= 0.00001 && self <= 1000000.0";
  static final String RATE_MESSAGE = "must be from 0.00001 to 1000000 requests a second";

  static final String PATHS = "self.all(path, path.startsWith('/') && path.size() <= 256)";
  static final String PATHS_MESSAGE = "each path must start with / and have at most 256 characters";

  static final int MAX_TIME_LIMIT_SECONDS = 24 * 3600;
  static final int MAX_REPLICAS = 10_000;
  static final int MAX_CONCURRENCY = 10_000;
  static final int MAX_BATCH_SIZE = 4096;
  static final int MAX_OBJECT_NAME = 253;
  static final int MAX_PATHS = 16;
  static final int MAX_RATE_LIMITS = 2;
  static final int MAX_BURST = 1_000_000;
  static final double MIN_RATE = 0.00001;
  static final double MAX_RATE = 1_000_000;

  private Rules() {}

  /** As {@link #PATHS}, which counts code points. */
  static boolean isPath(String path) {
    return path.startsWith("/") && path.codePointCount(0, path.length()) <= 256;
  }
}
