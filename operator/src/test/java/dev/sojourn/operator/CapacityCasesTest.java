package dev.sojourn.operator;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.crds.FunctionService;
import dev.sojourn.operator.cluster.Case;
import io.fabric8.kubernetes.api.model.HasMetadata;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class CapacityCasesTest {
  static List<Case> cases() throws IOException {
    return Case.under("capacity");
  }

  @ParameterizedTest
  @MethodSource("cases")
  void makesTheExpectedObjectsAndThenWritesNothing(Case given) throws IOException {
    var rig = new CapacityRig();
    for (HasMetadata input : given.inputs()) {
      if (rig.cluster.put(input) instanceof FunctionService function) {
        rig.functions.put(function.getMetadata().getName(), function);
      }
    }
    rig.restart();
    List<HasMetadata> before = rig.cluster.objects();

    rig.run(2);

    given.assertOutputs(
        rig.cluster.objects().stream()
            .filter(
                object ->
                    before.stream().noneMatch(input -> version(input).equals(version(object))))
            .toList());
    rig.cluster.writes.clear();
    rig.restart();
    rig.run(2);
    assertThat(rig.cluster.writes).isEmpty();
  }

  private static String version(HasMetadata object) {
    return object.getMetadata().getResourceVersion();
  }
}
