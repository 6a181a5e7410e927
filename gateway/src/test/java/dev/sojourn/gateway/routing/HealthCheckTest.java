package dev.sojourn.gateway.routing;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HealthCheckTest {
  @AutoClose final Rig rig = new Rig();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          /v2/health/ready                 | {"ready": true}
          /v2/health/live                  | {"live": true}
          /v2/models/iris/versions/2/ready | {"name": "iris", "ready": true}
          /v1/models/iris                  | {"name": "iris", "ready": true}
          """)
  void answersAtZeroInThePathsOwnProtocol(String path, String body) {
    rig.serve("'healthPaths':['" + path + "']");

    var response = rig.get(path).join();

    assertThat(response.body()).isEqualTo(body);
    assertThat(response.headers().firstValue("content-type")).hasValue("application/json");
  }

  @Test
  void tellsAGrpcCheckAtZeroThatItIsServing() throws Exception {
    String check = "/grpc.health.v1.Health/Check";
    rig.serve("'healthPaths':['" + check + "']");
    Frames caller = rig.closing(Frames.call(rig.port));

    caller.request(1, false, "POST", check, "content-type: application/grpc");
    caller.data(1, true, "\0\0\0\0\0");

    assertThat(caller.next().field("content-type")).isEqualTo("application/grpc");
    assertThat(caller.next().text()).containsExactly("\0\0\0\0\2\10\1");
    assertThat(caller.next().text()).containsExactly("grpc-status: 0");
  }

  @Test
  void doesNotCallAFailingPodHealthyWhileAnotherCheckIsAtIt() throws Exception {
    String check = "GET /healthz HTTP/1.1\nHost: x\n\n";
    RawPod pod = rig.closing(new RawPod());
    rig.serve("'healthPaths':['/healthz']", pod.endpoint());
    Wire first = rig.wire().send(check + check + check);
    pod.next().answer(500, "");
    RawPod.Request second = pod.next();

    assertThat(rig.get("/healthz").join().body()).contains("unhealthy");

    second.answer(200, "");
    pod.next();
    assertThat(first.response()).startsWith("HTTP/1.1 500");
    assertThat(rig.get("/healthz").join().body()).isEqualTo("ok\n");
  }
}
