package dev.sojourn.operator.workload;

import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.Names;
import dev.sojourn.operator.objects.Fingerprint;
import io.fabric8.kubernetes.api.model.apps.ReplicaSet;

/** The ReplicaSet that runs a revision for as long as the Deployment holds another. */
final class RevisionReplicaSet {
  private RevisionReplicaSet() {}

  static String revision(ReplicaSet set) {
    return set.getMetadata().getLabels().getOrDefault(Names.REVISION_LABEL, "");
  }

  /** False for those that the Deployment controller has made. */
  static boolean isOne(FunctionService function, ReplicaSet set) {
    return set.getMetadata().getName().equals(name(function, revision(set)));
  }

  /** Formed as the Deployment's own are, as it becomes one of them. */
  static String name(FunctionService function, String revision) {
    return function.getMetadata().getName() + "-" + hash(revision);
  }

  private static String hash(String revision) {
    return Fingerprint.of(revision).substring(0, 10);
  }
}
