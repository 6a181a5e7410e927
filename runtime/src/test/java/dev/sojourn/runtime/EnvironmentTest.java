package dev.sojourn.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EnvironmentTest {
  @Test
  void aBlankVariableIsUnsetAndNamedInTheError() {
    var environment = new Environment(Map.of("BLANK", " ", "PORT", " 443\n"));

    assertThat(environment.port("PORT")).isEqualTo(443);
    assertThat(environment.optional("BLANK")).isEmpty();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> environment.required("BLANK"))
        .withMessage("the environment variable BLANK is not set");
  }

  @ParameterizedTest
  @ValueSource(strings = {"https", "-1", "65536", "99999999999"})
  void aWrongPortIsNamedInTheError(String value) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new Environment(Map.of("PORT", value)).port("PORT"))
        .withMessage("the environment variable PORT is not a port: " + value);
  }

  @Test
  void eachWatchedNamespaceIsListedOnce() {
    assertThat(new Environment(Map.of("SOJOURN_WATCH_NAMESPACES", "a, b,,a")).watchedNamespaces())
        .containsExactly("a", "b");
    assertThat(new Environment(Map.of()).watchedNamespaces()).isEmpty();
  }
}
