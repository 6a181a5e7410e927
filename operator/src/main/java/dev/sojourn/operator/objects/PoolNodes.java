package dev.sojourn.operator.objects;

import static java.util.Objects.requireNonNullElse;

import io.fabric8.kubernetes.api.model.PodSpec;
import java.util.Map;
import java.util.TreeMap;

/** Keeps pods on a pool's nodes. */
public final class PoolNodes {
  private PoolNodes() {}

  /** The pool's labels win over the template's. */
  public static void confine(PodSpec pod, Map<String, String> nodeSelector) {
    Map<String, String> selector =
        new TreeMap<>(requireNonNullElse(pod.getNodeSelector(), Map.of()));
    selector.putAll(nodeSelector);
    pod.setNodeSelector(selector);
  }
}
