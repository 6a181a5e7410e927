package dev.sojourn.gateway.cluster;

import static dev.sojourn.gateway.cluster.StubApiServer.json;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.gateway.routing.PodEndpoint.State;
import org.junit.jupiter.api.Test;

class FunctionPodTest {
  @Test
  void theRevisionIsTheFunctionsOwnOrElseTheDeploymentsHash() {
    assertThat(revision("'sojourn.dev/revision':'own','pod-template-hash':'hash'"))
        .isEqualTo("own");
    assertThat(revision("'pod-template-hash':'hash'")).isEqualTo("hash");
    assertThat(revision("")).isEmpty();
  }

  @Test
  void aReadyPodThatTheOperatorHasMarkedIsDraining() {
    assertThat(state("")).isEqualTo(State.READY);
    assertThat(state("'sojourn.dev/draining':'SURPLUS'")).isEqualTo(State.DRAINING);
  }

  private static State state(String annotations) {
    String pod =
        """
        {'metadata':{'name':'a','namespace':'shop','annotations':{%s}},
         'spec':{'containers':[{'name':'app'}]},
         'status':{'podIP':'127.0.0.1','conditions':[{'type':'Ready','status':'True'}]}}""";
    return FunctionPod.read(json(pod.formatted(annotations))).orElseThrow().endpoint().state();
  }

  private static String revision(String labels) {
    String pod =
        """
        {'metadata':{'name':'a','namespace':'shop','labels':{%s}},
         'spec':{'containers':[{'name':'app','ports':[{'containerPort':8080}]}]},
         'status':{'podIP':'127.0.0.1'}}""";
    return FunctionPod.read(json(pod.formatted(labels))).orElseThrow().endpoint().revision();
  }
}
