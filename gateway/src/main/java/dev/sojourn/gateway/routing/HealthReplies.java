package dev.sojourn.gateway.routing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sojourn.gateway.http.Replies;
import io.netty.handler.codec.http.FullHttpResponse;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Says that a function is healthy, in the form that the clients of each health path can parse. */
final class HealthReplies {
  /** Each answers with a message whose first field is 1 when all is well: SERVING, or true. */
  private static final Set<String> GRPC_METHODS =
      Set.of(
          "/grpc.health.v1.Health/Check",
          "/inference.GRPCInferenceService/ServerLive",
          "/inference.GRPCInferenceService/ServerReady",
          "/inference.GRPCInferenceService/ModelReady");

  /** The Open Inference Protocol's, and that of KServe's first version. */
  private static final Pattern MODEL =
      Pattern.compile("/v2/models/([\\w.-]+)(?:/versions/[^/]+)?/ready|/v1/models/([\\w.-]+)");

  private HealthReplies() {}

  static boolean isGrpcCheck(String path) {
    return GRPC_METHODS.contains(path);
  }

  static FullHttpResponse grpc() {
    return Replies.grpc(new byte[] {0x08, 0x01});
  }

  static FullHttpResponse http(String path) {
    Matcher model = MODEL.matcher(path);
    if (model.matches()) {
      String name = model.group(1) == null ? model.group(2) : model.group(1);
      return json("{\"name\": \"" + name + "\", \"ready\": true}");
    }
    return switch (path) {
      case "/v2/health/ready" -> json("{\"ready\": true}");
      case "/v2/health/live" -> json("{\"live\": true}");
      default -> Replies.of(200, "text/plain", "ok\n".getBytes(UTF_8));
    };
  }

  private static FullHttpResponse json(String text) {
    return Replies.of(200, "application/json", text.getBytes(UTF_8));
  }
}
