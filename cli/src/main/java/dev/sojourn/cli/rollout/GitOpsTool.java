package dev.sojourn.cli.rollout;

import io.fabric8.kubernetes.api.model.ObjectMeta;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * A tool that would write a function's spec back, and the marks that it leaves on the function.
 *
 * @param keys of labels or annotations
 */
record GitOpsTool(String name, Set<String> keys, Set<String> fieldManagers) {
  /** Helm comes last, as the other two also install charts. */
  private static final List<GitOpsTool> KNOWN =
      List.of(
          new GitOpsTool(
              "Flux",
              Set.of("kustomize.toolkit.fluxcd.io/name", "helm.toolkit.fluxcd.io/name"),
              Set.of("kustomize-controller", "helm-controller")),
          new GitOpsTool(
              "Argo CD",
              Set.of("argocd.argoproj.io/tracking-id", "argocd.argoproj.io/instance"),
              Set.of("argocd-controller", "argocd-application-controller")),
          new GitOpsTool(
              "Helm", Set.of("meta.helm.sh/release-name", "helm.sh/chart"), Set.of("helm")));

  static Optional<GitOpsTool> managing(ObjectMeta function) {
    return KNOWN.stream().filter(tool -> tool.hasMarked(function)).findFirst();
  }

  private boolean hasMarked(ObjectMeta function) {
    return !Collections.disjoint(keys, function.getLabels().keySet())
        || !Collections.disjoint(keys, function.getAnnotations().keySet())
        || function.getManagedFields().stream()
            .anyMatch(entry -> fieldManagers.contains(String.valueOf(entry.getManager())));
  }
}
