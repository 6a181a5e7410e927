package dev.sojourn.gateway.cluster;

import static dev.sojourn.gateway.cluster.StubApiServer.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sojourn.gateway.routing.Probe;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PodProbesTest {
  @Test
  void takesTheProbesOfEveryContainer() {
    JsonNode spec =
        json(
            """
            {'containers':[
              {'ports':[{'name':'admin','containerPort':9000}],
               'readinessProbe':{'timeoutSeconds':2,'httpGet':{'port':'admin','path':'ready',
                 'httpHeaders':[{'name':'A','value':'b'}]}}},
              {'startupProbe':{'tcpSocket':{'port':5432}}}]}""");

    assertThat(PodProbes.of(spec, 8080))
        .containsExactly(
            new Probe.Tcp(8080),
            new Probe.HttpGet(9000, "/ready", Map.of("A", "b"), 2),
            new Probe.Tcp(5432));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'readinessProbe':{'exec':{'command':['true']}}",
        "'readinessProbe':{'grpc':{'port':8080}}",
        "'readinessProbe':{'httpGet':{'port':8080,'scheme':'HTTPS'}}",
        "'readinessProbe':{'httpGet':{'port':8080,'host':'elsewhere'}}",
        "'readinessProbe':{'tcpSocket':{'port':'unknown'}}",
        "'readinessProbe':{'tcpSocket':{'port':8080},'initialDelaySeconds':5}",
        "'readinessProbe':{'tcpSocket':{'port':8080},'successThreshold':3}",
        "'lifecycle':{'postStart':{}}"
      })
  void leavesToTheKubeletWhatItCannotCheckInTheSameWay(String container) {
    assertThat(PodProbes.of(json("{'containers':[{" + container + "}]}"), 8080)).isEmpty();
  }

  @Test
  void leavesAHugeProbeToTheKubelet() {
    String spec = "{'containers':[{'readinessProbe':{'httpGet':{'port':80,'path':'/%s'}}}]}";

    assertThat(PodProbes.of(json(spec.formatted("x".repeat(4000))), 80)).hasSize(2);
    assertThat(PodProbes.of(json(spec.formatted("x".repeat(5000))), 80)).isEmpty();
  }
}
