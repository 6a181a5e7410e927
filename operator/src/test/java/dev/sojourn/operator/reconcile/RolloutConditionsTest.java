package dev.sojourn.operator.reconcile;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sojourn.autoscaler.rollout.Rollout;
import dev.sojourn.autoscaler.rollout.RolloutMachine;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.FunctionServiceStatus;
import dev.sojourn.crds.Names;
import dev.sojourn.crds.RolloutStatus;
import dev.sojourn.operator.cluster.Samples;
import dev.sojourn.specs.RolloutStatuses;
import dev.sojourn.specs.SpecSettings;
import io.fabric8.kubernetes.api.model.Event;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The stable revision is {@code old}, and {@code new} is the one that the spec was changed to. */
class RolloutConditionsTest {
  private static final Health SERVING = Health.ready("Serving", "Pods are serving.");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          # phase     | stable | candidate | refused | spec  | promoted | state       | reason
          Stable      | old    |           |         | old   |          | READY       | Serving
          Stable      | old    |           |         | new   |          | RECONCILING | RollingOut
          Proving     | old    |           |         | old   |          | RECONCILING | RollingOut
          Waiting     | old    | new       |         | new   |          | RECONCILING | RollingOut
          Starting    | old    | new       |         | new   |          | RECONCILING | RollingOut
          Testing     | old    | new       |         | new   |          | RECONCILING | RollingOut
          Promoting   | old    | new       |         | new   | new      | RECONCILING | RollingOut
          Holding     | old    | new       |         | new   |          | READY       | RolloutHeld
          Holding     | old    | new       |         | new   | old      | READY       | RolloutHeld
          Holding     | old    | new       |         | new   | new      | RECONCILING | RollingOut
          Holding     | old    | new       |         | third |          | RECONCILING | RollingOut
          Holding     | old    | new       |         | old   |          | RECONCILING | RollingOut
          Probation   | new    |           |         | new   | new      | READY       | Serving
          Rechecking  | new    | old       |         | new   |          | RECONCILING | RollingOut
          RollingBack | new    | old       | new     | new   |          | STALLED     | RolloutRefused
          Refused     | old    |           | new     | new   |          | STALLED     | RolloutRefused
          Refused     | old    |           | new     | new   | new      | RECONCILING | RollingOut
          Refused     | old    |           | new     | third |          | RECONCILING | RollingOut
          """)
  void followTheRollout(
      String phase,
      String stable,
      String candidate,
      String refused,
      String spec,
      String promoted,
      Health.State state,
      String reason) {
    Health health =
        RolloutHealth.of(function("", promoted), rollout(phase, stable, candidate, refused), spec)
            .over(SERVING);

    assertThat(health.state()).isEqualTo(state);
    assertThat(health.reason()).isEqualTo(reason);
  }

  @ParameterizedTest
  @CsvSource({"Proving,", "Stable,", "Probation,", "Holding,new"})
  void failingPodsShowThrough(String phase, String candidate) {
    Health failing = Health.stalled("PodsFailing", "Container app exited.");
    var rollout =
        RolloutHealth.of(
            function("", null),
            rollout(phase, "old", candidate, null),
            requireNonNullElse(candidate, "old"));

    assertThat(rollout.over(failing)).isEqualTo(failing);
  }

  @Test
  void aRefusalStandsOnlyUnderItsOwnTerms() {
    RolloutStatus refused = rollout("Refused", "old", null, "new");
    FunctionService promoted = function("", "new");

    assertThat(
            RolloutHealth.of(function(", rollout: {strategy: Immediate}", null), refused, "new")
                .over(SERVING)
                .state())
        .isEqualTo(Health.State.RECONCILING);
    assertThat(
            RolloutHealth.of(function(", timeout: 5s", null), refused, "new").over(SERVING).state())
        .isEqualTo(Health.State.STALLED);
    assertThat(
            RolloutHealth.of(promoted, refusal(promoted, true, null), "new").over(SERVING).state())
        .as("promoted, and never ready")
        .isEqualTo(Health.State.STALLED);
  }

  /** A state is its phase, stable, candidate and refused revision. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Stable old - -          | Starting old new -      | RolloutStarted
          Starting old new -      | Testing old new -       | ''
          Promoting old new -     | Stable new - -          | RolloutPromoted
          Testing old new -       | Refused old - new       | RolloutRefused
          Refused old - new       | Refused old - new       | ''
          Testing old new -       | Stable old - -          | RolloutAbandoned
          Testing old new -       | Starting old third -    | RolloutAbandoned RolloutStarted
          Probation new - -       | Rechecking new old -    | ''
          Rechecking new old -    | Probation new - -       | ''
          Rechecking new old -    | RollingBack new old new | RolloutRefused
          RollingBack new old new | Refused old - new       | RolledBack
          """)
  void eachTurnHasOneEvent(String before, String after, String reasons) {
    List<Event> events =
        Events.between(
            Samples.function("app", 1, Samples.TEMPLATE),
            status(before),
            status(after),
            Instant.EPOCH);

    assertThat(events.stream().map(Event::getReason).collect(joining(" "))).isEqualTo(reasons);
  }

  private static FunctionServiceStatus status(String state) {
    List<String> words =
        Stream.of(state.split(" ", -1)).map(word -> word.equals("-") ? null : word).toList();
    RolloutStatus rollout = rollout(words.get(0), words.get(1), words.get(2), words.get(3));
    var conditions = new Conditions(List.of(), 1, Instant.EPOCH);
    if (rollout.refused() != null) {
      conditions.health(
          RolloutHealth.of(function("", null), rollout, rollout.refused()).over(SERVING));
    }
    return new KubernetesSerialization()
        .convertValue(
            Map.of("rollout", rollout, "conditions", conditions.list()),
            FunctionServiceStatus.class);
  }

  private static RolloutStatus rollout(
      String phase, String stable, String candidate, String refused) {
    ObjectNode state =
        refused == null ? null : refusal(function("", null), false, candidate).state();
    return new RolloutStatus(
        phase, stable, candidate, 0, null, refused, null, "The figures.", state);
  }

  private static RolloutStatus refusal(
      FunctionService function, boolean promoted, String rollingBackTo) {
    Rollout.Phase phase =
        rollingBackTo == null
            ? new Rollout.Steady()
            : new Rollout.Promoting(rollingBackTo, 100, 0, null);
    String terms = RolloutMachine.terms(SpecSettings.of(function.getSpec()), promoted);
    var refused = new Rollout.Refused("new", Rollout.Cause.NEVER_READY, "The figures.", terms);
    return RolloutStatuses.of(
        new Rollout("old", phase, null, refused, null, Map.of(), "The figures."));
  }

  private static FunctionService function(String fields, String promoted) {
    FunctionService function = Samples.function("app", 1, Samples.TEMPLATE + fields);
    function
        .getMetadata()
        .setAnnotations(promoted == null ? Map.of() : Map.of(Names.PROMOTE_ANNOTATION, promoted));
    return function;
  }
}
