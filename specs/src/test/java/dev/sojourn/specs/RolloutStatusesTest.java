package dev.sojourn.specs;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sojourn.autoscaler.rollout.Rollout;
import dev.sojourn.crds.RolloutStatus;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class RolloutStatusesTest {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** One status for each phase, as this release writes them. */
  static List<RolloutStatus> released() throws IOException {
    return List.of(
        JSON.readValue(
            RolloutStatusesTest.class.getResourceAsStream("/rollouts-v1.json"),
            RolloutStatus[].class));
  }

  @ParameterizedTest
  @MethodSource("released")
  void aStoredRolloutIsResumedWithNothingLost(RolloutStatus stored) throws IOException {
    RolloutStatus written = RolloutStatuses.of(RolloutStatuses.read(stored).orElseThrow());

    assertThat(JSON.readValue(JSON.writeValueAsString(written), RolloutStatus.class))
        .isEqualTo(stored);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'version':2,'phase':{'name':'Proving','since':1}}",
        "{'version':1}",
        "{'version':1,'phase':{'name':'Later'}}",
        "{'version':1,'phase':{'name':'Starting'}}",
        "{'version':1,'phase':{'name':'Testing','candidate':'b'}}",
        "{'version':1,'phase':{'name':'Steady'},'refused':{}}"
      })
  void aStateThatCannotBeReadLeavesTheStableTemplate(String state) throws IOException {
    var status =
        new RolloutStatus(
            "Testing",
            "a",
            "b",
            5,
            null,
            null,
            null,
            "",
            (ObjectNode) JSON.readTree(state.replace('\'', '"')));

    assertThat(RolloutStatuses.read(status)).contains(Rollout.steady("a"));
  }
}
