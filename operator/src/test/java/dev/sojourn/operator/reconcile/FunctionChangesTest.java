package dev.sojourn.operator.reconcile;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.crds.FunctionService;
import dev.sojourn.operator.cluster.Samples;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FunctionChangesTest {
  @ParameterizedTest
  @CsvSource({"sojourn.dev/promote, true", "sojourn.dev/restarted-at, true", "note, false"})
  void onlyOurOwnAnnotationsReconcile(String annotation, boolean reconciles) {
    FunctionService changed = Samples.function("app", 1, Samples.TEMPLATE);
    changed.getMetadata().setAnnotations(Map.of(annotation, "a"));
    changed.setStatus(Samples.storedStatus());

    assertThat(new FunctionChanges().accept(changed, Samples.function("app", 1, Samples.TEMPLATE)))
        .isEqualTo(reconciles);
  }
}
