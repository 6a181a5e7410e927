package dev.sojourn.gateway.routing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** grpcio on both sides of the gateway. */
class GrpcioIT {
  private static final String CLIENT = "python3 grpc_client.py %d %s";

  @AutoClose final Rig rig = new Rig(1);

  private Program server() throws IOException {
    return rig.closing(new Program("python3 grpc_server.py"));
  }

  private static String call(int port, String name) throws Exception {
    return Program.run(CLIENT.formatted(port, name)).strip();
  }

  @ParameterizedTest
  @CsvSource({
    "large, True",
    "compressed, b'xxx'",
    "chat, []",
    "deadline, DEADLINE_EXCEEDED",
    "cancel, b'after'",
    "refuse, NOT_FOUND",
    "unknown, UNIMPLEMENTED",
    "die, UNAVAILABLE",
    "dieInStream, UNAVAILABLE",
    "connections, 1"
  })
  void theCallerSeesWhatItSeesWithoutTheGateway(String name, String expected) throws Exception {
    rig.serve("'concurrency':50", server().asPod(true));

    assertThat(call(rig.port, name)).startsWith(expected).isEqualTo(call(server().port(), name));
  }

  @Test
  void theServerIsToldWhatIsLeftOfADeadlineOf90Seconds() throws Exception {
    PodEndpoint pod = server().asPod(true);
    rig.serve("");
    Program client = rig.closing(new Program(CLIENT.formatted(rig.port, "timeLeft")));
    rig.awaitLoad(load -> load.occupancy().waiting() == 1);
    rig.awaitAWholeSecond();
    rig.awaitAWholeSecond();

    rig.setPods(pod);

    String seconds = client.awaitOutput(Pattern.compile("(?m)^(\\d+)\\n")).group(1);
    assertThat(Integer.parseInt(seconds)).isLessThan(89);
  }

  @Test
  void aFunctionAtZeroIsServing() throws Exception {
    rig.serve("'healthPaths':['/grpc.health.v1.Health/Check']");

    assertThat(call(rig.port, "health")).isEqualTo("status: SERVING");
  }
}
