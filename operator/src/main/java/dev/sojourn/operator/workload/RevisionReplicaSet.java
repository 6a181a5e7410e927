package dev.sojourn.operator.workload;

import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.Names;
import dev.sojourn.operator.objects.Fingerprint;
import dev.sojourn.operator.objects.Ownership;
import io.fabric8.kubernetes.api.model.PodTemplateSpec;
import io.fabric8.kubernetes.api.model.apps.ReplicaSet;
import io.fabric8.kubernetes.api.model.apps.ReplicaSetBuilder;
import java.util.Map;

/**
 * The ReplicaSet that runs a revision for as long as the Deployment holds another. It is named and
 * labelled as the Deployment's own are, as it may become one of them.
 */
final class RevisionReplicaSet {
  static final String HASH_LABEL = "pod-template-hash";

  private RevisionReplicaSet() {}

  /** With no pods. */
  static ReplicaSet of(FunctionService function, String revision, PodTemplateSpec template) {
    PodTemplateSpec hashed = hashed(template, hash(revision));
    return new ReplicaSetBuilder()
        .withMetadata(
            Ownership.metadata(function, name(function, revision))
                .addToLabels(hashed.getMetadata().getLabels())
                .build())
        .withNewSpec()
        .withReplicas(0)
        .withNewSelector()
        .withMatchLabels(
            Map.of(
                Names.FUNCTION_LABEL, function.getMetadata().getName(), HASH_LABEL, hash(revision)))
        .endSelector()
        .withTemplate(hashed)
        .endSpec()
        .build();
  }

  static PodTemplateSpec hashed(PodTemplateSpec template, String hash) {
    return template.edit().editMetadata().addToLabels(HASH_LABEL, hash).endMetadata().build();
  }

  static String revision(ReplicaSet set) {
    return set.getMetadata().getLabels().getOrDefault(Names.REVISION_LABEL, "");
  }

  /** False once the Deployment has it, and for those that the Deployment controller has made. */
  static boolean isOne(FunctionService function, ReplicaSet set) {
    return Ownership.owns(function, set)
        && set.getMetadata().getName().equals(name(function, revision(set)));
  }

  private static String name(FunctionService function, String revision) {
    return function.getMetadata().getName() + "-" + hash(revision);
  }

  private static String hash(String revision) {
    return Fingerprint.of(revision).substring(0, 10);
  }
}
