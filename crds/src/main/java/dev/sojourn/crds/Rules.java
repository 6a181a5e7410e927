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

  static final String CLASSES_WITHIN_TIMEOUT =
      "!has(self.requestClasses) || !self.timeout.matches('"
          + Durations.SYNTAX
          + "') || self.requestClasses.all(c, !c.slo.latency.matches('"
          + Durations.SYNTAX
          + "') || duration(c.slo.latency) <= duration(self.timeout))";
  static final String CLASSES_WITHIN_TIMEOUT_MESSAGE =
      "no request class's slo.latency may exceed timeout, which is 30s unless set";

  static final String UNIQUE_CLASSES = "self.all(a, self.exists_one(b, a.name == b.name))";
  static final String UNIQUE_CLASSES_MESSAGE = "each request class needs a name of its own";

  private static final String DNS_LABEL = "^[a-z0-9]([-a-z0-9]*[a-z0-9])?$";
  static final String CLASS_NAME =
      "self != '" + RequestClass.DEFAULT + "' && self.matches('" + DNS_LABEL + "')";
  static final String CLASS_NAME_MESSAGE =
      "must be lower-case letters, digits and inner hyphens, and not default, which names all other requests";

  static final String CLASS_MATCHES =
      "has(self.pathPrefix) || has(self.methods) && self.methods.size() > 0";
  static final String CLASS_MATCHES_MESSAGE = "a request class needs a pathPrefix, methods or both";

  /** The characters of a path in RFC 3986, less the asterisk, which would pass for a wildcard. */
  private static final String PREFIX_SYNTAX = "^/[-A-Za-z0-9/._~!$&'()+,;=:@%]*$";

  static final String PATH_PREFIX = "self.matches(\"" + PREFIX_SYNTAX + "\")";
  static final String PATH_PREFIX_MESSAGE =
      "must be a URL's path that starts with /, without a query, a wildcard or spaces";

  /** The methods that Gateway API can match. */
  private static final String METHOD_SYNTAX =
      "^(GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS|CONNECT|TRACE)$";

  static final String METHODS = "self.all(method, method.matches('" + METHOD_SYNTAX + "'))";
  static final String METHODS_MESSAGE =
      "each must be GET, HEAD, POST, PUT, PATCH, DELETE, OPTIONS, CONNECT or TRACE";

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

  static final String ROLLOUT_NEEDS_TEMPLATE = "!has(self.rollout) || !has(self.workloadRef)";
  static final String ROLLOUT_NEEDS_TEMPLATE_MESSAGE =
      "rollout needs a template; the Deployment of a workloadRef keeps its own rollouts";

  static final String REPLICA_RANGE = "self.minReplicas <= self.maxReplicas";
  static final String REPLICA_RANGE_MESSAGE = "minReplicas must not exceed maxReplicas";

  static final String TARGET_WITH_MODE = "(self.mode == 'Target') == has(self.target)";
  static final String TARGET_WITH_MODE_MESSAGE =
      "mode Target needs a target, and a target needs mode Target";

  /** The shape of a cron line. Its values and a zone's existence are beyond the server's rules. */
  static final String CRON_SYNTAX = "^ *([-0-9*/,]+ +){3}[-0-9A-Za-z*/,]+ +[-0-9A-Za-z*/,]+ *$";

  static final String CRON = "self.matches('" + CRON_SYNTAX + "')";
  static final String CRON_MESSAGE =
      "must be five fields: minute, hour, day of the month, month and day of the week, such as 45 8 * * 1-5";

  static final String TIME_ZONE_SYNTAX = "^[A-Z][-+_A-Za-z0-9]*(/[A-Z][-+_A-Za-z0-9]*){0,2}$";
  static final String TIME_ZONE = "self.matches('" + TIME_ZONE_SYNTAX + "')";
  static final String TIME_ZONE_MESSAGE =
      "must be the IANA name of a time zone, such as Europe/Berlin or UTC";

  static final String WINDOW =
      DURATION + " && duration(self) >= duration('1m') && duration(self) <= duration('744h')";
  static final String WINDOW_MESSAGE = "must be a duration from 1m to 744h, such as 30m or 2h";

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
  static final int MAX_PATH_LENGTH = 256;
  static final int MAX_CLASSES = 16;
  static final int MAX_CLASS_NAME = 63;
  static final int MAX_METHODS = 9;
  static final int MAX_STREAM_SLOTS = 10_000;
  static final int MAX_SCHEDULES = 16;
  static final int MAX_CRON_LENGTH = 128;
  static final int MAX_TIME_ZONE_LENGTH = 64;
  static final int MAX_WINDOW_SECONDS = 744 * 3600;
  static final int MAX_RATE_LIMITS = 2;
  static final int MAX_BURST = 1_000_000;
  static final double MIN_RATE = 0.00001;
  static final double MAX_RATE = 1_000_000;

  private Rules() {}

  /** As {@link #PATHS}, which counts code points. */
  static boolean isPath(String path) {
    return path.startsWith("/") && path.codePointCount(0, path.length()) <= MAX_PATH_LENGTH;
  }

  static boolean isClassName(String name) {
    return name.length() <= MAX_CLASS_NAME
        && name.matches(DNS_LABEL)
        && !name.equals(RequestClass.DEFAULT);
  }

  static boolean isPathPrefix(String prefix) {
    return prefix.length() <= MAX_PATH_LENGTH && prefix.matches(PREFIX_SYNTAX);
  }

  static boolean isMethod(String method) {
    return method.matches(METHOD_SYNTAX);
  }
}
