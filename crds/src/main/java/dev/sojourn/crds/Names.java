package dev.sojourn.crds;

import java.util.Map;

/** Every name, label and annotation that one component writes and another reads. */
public final class Names {
  public static final String GROUP = "sojourn.dev";
  public static final String VERSION = "v1alpha1";

  /** On a function's pods and on each object made for it. The value is the function's name. */
  public static final String FUNCTION_LABEL = GROUP + "/function";

  /** Kubernetes 1.35 and later copy it from the node to each pod. */
  public static final String ZONE_LABEL = "topology.kubernetes.io/zone";

  /** On a function's pods. The value changes whenever the user's template does. */
  public static final String REVISION_LABEL = GROUP + "/revision";

  /** On a function. It names a revision to roll out unjudged; see {@link Promotion}. */
  public static final String PROMOTE_ANNOTATION = GROUP + "/promote";

  /**
   * On a function. The value, such as a time, is part of the revision: a new one replaces the pods.
   */
  public static final String RESTART_ANNOTATION = GROUP + "/restarted-at";

  /** On the ControllerRevision of a template that has been the stable one, and was not refused. */
  public static final String WAS_STABLE_ANNOTATION = GROUP + "/was-stable";

  /** On the Service that callers use. The value is a {@link Route} as JSON. */
  public static final String ROUTE_ANNOTATION = GROUP + "/route";

  /** On a function's pods. The value names the container that takes the requests. */
  public static final String SERVING_CONTAINER_ANNOTATION = GROUP + "/serving-container";

  /** On a pod that is to go. Whatever the value, gateways send it no new request. */
  public static final String DRAINING_ANNOTATION = GROUP + "/draining";

  /** On a pod that Sojourn's scheduler placed. The value says why its node won. */
  public static final String PLACEMENT_ANNOTATION = GROUP + "/placement";

  /** On a pod template. The value is what {@code sojourn profile} measured, as JSON. */
  public static final String RESOURCE_PROFILE_ANNOTATION = GROUP + "/resource-profile";

  /** The labels of the gateway's pods, in the namespace where Sojourn is installed. */
  public static final Map<String, String> GATEWAY_LABELS =
      Map.of("app.kubernetes.io/name", "sojourn", "app.kubernetes.io/component", "gateway");

  /** The port of a function's Service. Its target is the function's own gateway port. */
  public static final int SERVICE_PORT = 80;

  /** A Service's name has at most 63 characters, and {@link #podsService} adds five. */
  static final int MAX_FUNCTION_NAME = 58;

  private Names() {}

  /** The headless Service that lists a function's pods. */
  public static String podsService(String function) {
    return function + "-pods";
  }

  /** How load reports name a function. */
  public static String key(String namespace, String function) {
    return namespace + "/" + function;
  }

  /** Where callers in the cluster reach a function. */
  public static String url(String namespace, String function) {
    return "http://" + function + "." + namespace;
  }
}
