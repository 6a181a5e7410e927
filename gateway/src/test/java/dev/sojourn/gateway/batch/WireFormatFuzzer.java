package dev.sojourn.gateway.batch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.sojourn.crds.Batching.Protocol;
import java.util.List;

/**
 * Jazzer's target; docs/batching.md says how to run it. Any bytes serve as request and as reply.
 */
public final class WireFormatFuzzer {
  private static final WireFormat V1 = WireFormat.of(Protocol.V1);
  private static final WireFormat V2 = WireFormat.of(Protocol.V2);
  private static final Inference ROW = V1.parse("", "{\"instances\":[1]}".getBytes(UTF_8));
  private static final Inference TENSOR =
      V2.parse("", "{\"inputs\":[{\"shape\":[1],\"data\":[1]}]}".getBytes(UTF_8));

  private WireFormatFuzzer() {}

  public static void fuzzerTestOneInput(byte[] body) {
    checkRequest(V1, body);
    checkRequest(V2, body);
    checkReply(V1.divide(List.of(ROW, ROW), 200, body));
    checkReply(V2.divide(List.of(TENSOR, TENSOR), 200, body));
  }

  /** Two copies of a request merge into one of the same kind with twice the rows. */
  private static void checkRequest(WireFormat format, byte[] body) {
    Inference request = format.parse("", body);
    if (request != null) {
      Inference merged = format.parse("", format.merge(List.of(request, request)));
      assertThat(merged.rows()).isEqualTo(2 * request.rows());
      assertThat(merged.key()).isEqualTo(request.key());
    }
  }

  /** Each caller's part of a reply is well-formed. */
  private static void checkReply(Division division) {
    if (division instanceof Division.Answers answers) {
      assertThat(answers.bodies())
          .hasSize(2)
          .allSatisfy(
              part ->
                  assertThatCode(() -> new JsonObject(JsonText.of(part)))
                      .doesNotThrowAnyException());
    }
  }
}
