package dev.sojourn.crds;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;

class PromotionTest {
  private final FunctionService function = new FunctionService();

  @Test
  void aPromotionEndsWithTheNextEditOfTheSpec() {
    function.getMetadata().setGeneration(3L);
    annotate(Promotion.of("abc", function));
    assertThat(Promotion.revision(function)).isEqualTo("abc");

    function.getMetadata().setGeneration(4L);
    assertThat(Promotion.revision(function)).isNull();
  }

  @Test
  void aBareRevisionHoldsUnderAnySpec() {
    function.getMetadata().setGeneration(4L);
    annotate("abc");

    assertThat(Promotion.revision(function)).isEqualTo("abc");
  }

  private void annotate(String value) {
    function.getMetadata().setAnnotations(Map.of(Names.PROMOTE_ANNOTATION, value));
  }
}
