package dev.sojourn.operator.objects;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JsonSubsetTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      {cpu: '0.5', memory: 1024Mi} | {cpu: 500m, memory: 1Gi}        | true
      {a: [{b: 1}]}                | {a: [{x: 1}, {b: 1, c: 2}]}     | true
      {a: false, b: '', c: {}}     | {x: 1}                          | true
      {cpu: '0.5'}                 | {cpu: 600m}                     | false
      {a: [{b: 1}]}                | {a: []}                         | false
      {image: 1.2.3}               | {image: 1.2.4}                  | false
      """)
  void allowsOnlyForWhatTheServerAddsOrRewrites(String wanted, String actual, boolean holds) {
    assertThat(JsonSubset.holds(yaml(wanted), yaml(actual))).isEqualTo(holds);
  }

  private static JsonNode yaml(String text) {
    return new KubernetesSerialization().unmarshal("value: " + text, JsonNode.class);
  }
}
