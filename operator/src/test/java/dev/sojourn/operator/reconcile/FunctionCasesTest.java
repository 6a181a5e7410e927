package dev.sojourn.operator.reconcile;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.crds.FunctionService;
import dev.sojourn.operator.cluster.Cache;
import dev.sojourn.operator.cluster.Case;
import io.fabric8.kubernetes.api.model.HasMetadata;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class FunctionCasesTest {
  static List<Case> cases() throws IOException {
    return Case.under("functions");
  }

  @ParameterizedTest
  @MethodSource("cases")
  void makesTheExpectedObjectsAndThenWritesNothing(Case given) throws IOException {
    var rig = new SyncRig();
    rig.networkPolicies = true;
    List<FunctionService> functions = new ArrayList<>();
    for (HasMetadata input : given.inputs()) {
      if (rig.cluster.put(input) instanceof FunctionService function) {
        functions.add(function);
      }
    }
    rig.restart();
    List<HasMetadata> before = rig.cluster.objects();

    functions.forEach(rig::pass);

    List<HasMetadata> outputs = new ArrayList<>(rig.cluster.objects());
    outputs.removeIf(object -> before.contains(object) || object instanceof FunctionService);
    for (FunctionService function : functions) {
      FunctionService stored = rig.cluster.fetch(function).orElseThrow();
      stored.setStatus(rig.cluster.statuses.get(Cache.key(function)));
      outputs.add(stored);
    }
    given.assertOutputs(outputs);
    rig.restart();
    for (FunctionService function : functions) {
      assertThat(rig.pass(rig.cluster.fetch(function).orElseThrow())).isEmpty();
    }
  }
}
