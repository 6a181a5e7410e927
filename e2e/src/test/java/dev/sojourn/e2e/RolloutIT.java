package dev.sojourn.e2e;

import static dev.sojourn.e2e.TestNamespace.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.crds.Names;
import dev.sojourn.crds.RolloutStatus;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What becomes of a function's pods and objects when its template is edited. */
class RolloutIT {
  private static final String SLO = "slo: {latency: 5s}";
  private static final String ONE_POD = "scaling: {minReplicas: 1, maxReplicas: 1}";

  @RegisterExtension final TestNamespace namespace = new TestNamespace();

  @Test
  void aFailingTemplateIsRefusedAndTheLastGoodOneIsNeverLost() {
    var good = SampleFunction.named("shop", SLO, ONE_POD).withVariable("REVISION", "good");
    DeployedFunction function = namespace.deploy(good);
    List<String> pods = function.podNames();
    Traffic traffic = function.caller().sustain(20).continueFor(3);

    namespace.apply(good.withVariable("REVISION", "bad").withVariable("FAIL", "500").manifest());

    assertThat(function.awaitPhase(RolloutStatus.REFUSED).reason()).isEqualTo("Errors");
    function.awaitCondition("Stalled", "True");
    function.awaitRolledOut("good");
    Instant refused = Instant.now();
    assertThat(traffic.continueFor(2).finish())
        .filteredOn(answer -> !answer.succeeded())
        .as("the failures, against 1% of 90 s of requests")
        .hasSizeBetween(1, 18)
        .allMatch(answer -> answer.sent().isBefore(refused));
    assertThat(function.podNames()).isEqualTo(pods);

    namespace.kubectl("delete", "deployment", "shop");
    eventually("the old pod to go").until(() -> !function.podNames().containsAll(pods));
    function.awaitRolledOut("good");
    assertThat(function.caller().call("/").join().revision()).isEqualTo("good");

    List<String> recreated = function.podNames();
    namespace.apply(good.manifest());
    function.awaitReady();
    assertThat(function.podNames()).as("after the edit back").isEqualTo(recreated);
  }

  @Test
  void callersAreServedAfterAMistypedImageAtZeroReplicas() {
    var sample = SampleFunction.named("typo", SLO, "scaling: {keepWarm: 2s}");
    DeployedFunction function = namespace.deploy(sample.withVariable("REVISION", "good"));
    function.awaitNoPods();

    // Never, so that the node asks no registry for it.
    namespace.apply(
        sample
            .manifest()
            .replace("examples:0.1.0", "exampels:0.1.0\n          imagePullPolicy: Never"));
    function.awaitPhase(RolloutStatus.STARTING, RolloutStatus.REFUSED);
    assertThat(function.caller().call("/").join().revision()).isEqualTo("good");

    assertThat(function.awaitCondition("Stalled", "True").getMessage()).contains("exampels");
    function.awaitNoPods();
    assertThat(function.caller().call("/").join().revision()).isEqualTo("good");
  }

  @Test
  void aFurtherEditTakesOverAndPromotionKeepsItsPodOnAnotherPort() {
    var sample =
        SampleFunction.named("manual", SLO, ONE_POD, "rollout: {strategy: Manual, percent: 50}");
    DeployedFunction function = namespace.deploy(sample.withVariable("REVISION", "first"));
    Map<String, String> started = function.recordPods();
    Traffic traffic = function.caller().sustain(10);

    namespace.apply(sample.withVariable("REVISION", "second").manifest());
    String second = function.awaitPhase(RolloutStatus.HOLDING).candidate();
    namespace.apply(sample.withVariable("REVISION", "third").manifest().replace("8080", "8081"));
    eventually("the third to be held")
        .until(() -> !second.equals(function.awaitPhase(RolloutStatus.HOLDING).candidate()));
    String third = function.status().rollout().candidate();
    namespace.kubectl("annotate", "fn", "manual", Names.PROMOTE_ANNOTATION + "=" + third);

    function.awaitRolledOut("third");
    namespace.kubectl("rollout", "status", "deployment/manual", "--timeout=2m");
    List<Answer> answers = traffic.continueFor(2).finishWithoutFailure();
    assertThat(answers.get(answers.size() - 1).revision()).isEqualTo("third");
    assertThat(started.values()).containsExactlyInAnyOrder("first", "second", "third");
    assertThat(namespace.kubectl("get", "service", "manual-pods")).contains("8081/TCP");

    namespace.apply(sample.withVariable("REVISION", "fourth").manifest());
    function.awaitPhase(RolloutStatus.HOLDING);
    namespace.kubectl("delete", "fn", "manual");
    eventually("nothing to be left of the rollout")
        .until(
            () ->
                namespace
                    .kubectl(
                        "get", "deployments,replicasets,controllerrevisions,pods", "-o", "name")
                    .isEmpty());
  }

  @Test
  void withoutSurgeARolloutFitsAFullQuota() {
    namespace.kubectl("create", "quota", "tight", "--hard=pods=2");
    var sample =
        SampleFunction.named(
            "scarce",
            "slo: {latency: 20s}",
            "timeout: 90s",
            "scaling: {minReplicas: 2, maxReplicas: 2}",
            "rollout: {surge: false}");
    DeployedFunction function = namespace.deploy(sample.withVariable("REVISION", "old"));
    function.awaitReadyPods(2);
    Map<String, String> started = function.recordPods();
    Traffic traffic = function.caller().sustain(20);

    namespace.apply(sample.withVariable("REVISION", "new").manifest());

    function.awaitRolledOut("new");
    function.awaitReadyPods(2);
    traffic.finishWithoutFailure();
    assertThat(started.values()).containsExactlyInAnyOrder("old", "old", "new", "new");
  }
}
