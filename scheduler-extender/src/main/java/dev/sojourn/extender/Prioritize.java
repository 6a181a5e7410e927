package dev.sojourn.extender;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.sojourn.extender.http.Json;
import dev.sojourn.extender.http.Server;
import dev.sojourn.extender.placement.FunctionPod;
import dev.sojourn.extender.placement.Placer;
import dev.sojourn.extender.placement.Ranking;
import io.fabric8.kubernetes.api.model.Pod;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/** The prioritize verb of kube-scheduler's extender protocol, whose keys are Go's field names. */
record Prioritize(Placer placer, DoubleSupplier clock) implements Server.Handler {
  private static final int MAX_NODES = 10_000;
  private static final JsonFactory JSON = new JsonFactory();

  record Arguments(
      @JsonProperty("Pod") @Nullable Pod pod,
      @JsonProperty("NodeNames") @Nullable List<String> nodes) {}

  @Override
  public byte[] answer(byte[] body) throws IOException {
    Arguments arguments = Json.read(body, Arguments.class);
    if (arguments.pod == null || arguments.nodes == null) {
      throw new IllegalArgumentException("expected Pod and NodeNames; set nodeCacheCapable: true");
    }
    if (arguments.nodes.size() > MAX_NODES) {
      throw new IllegalArgumentException("a call may name at most " + MAX_NODES + " nodes");
    }
    Ranking ranking =
        placer.rank(FunctionPod.of(arguments.pod), arguments.nodes, clock.getAsDouble());
    var bytes = new ByteArrayOutputStream(body.length + 24 * arguments.nodes.size());
    try (JsonGenerator json = JSON.createGenerator(bytes)) {
      json.writeStartArray();
      for (int index = 0; index < arguments.nodes.size(); index++) {
        json.writeStartObject();
        json.writeStringField("Host", arguments.nodes.get(index));
        json.writeNumberField("Score", ranking.score(index));
        json.writeEndObject();
      }
      json.writeEndArray();
    }
    return bytes.toByteArray();
  }
}
