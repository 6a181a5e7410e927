package dev.sojourn.extender;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.sojourn.extender.placement.FunctionPod;
import dev.sojourn.extender.placement.Placer;
import dev.sojourn.extender.placement.Ranking;
import dev.sojourn.runtime.Json;
import dev.sojourn.runtime.Server;
import io.fabric8.kubernetes.api.model.Pod;
import java.io.IOException;
import java.util.List;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/** The prioritize verb of kube-scheduler's extender protocol, whose keys are Go's field names. */
record Prioritize(Placer placer, DoubleSupplier clock) implements Server.Handler {
  private static final int MAX_NODES = 10_000;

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
    // By hand, as a JSON generator took longer than the ranking.
    StringBuilder json = new StringBuilder(body.length + 24 * arguments.nodes.size()).append('[');
    for (int index = 0; index < arguments.nodes.size(); index++) {
      String node = arguments.nodes.get(index);
      if (node == null || node.indexOf('"') >= 0 || node.indexOf('\\') >= 0) {
        throw new IllegalArgumentException(node + " is not the name of a node");
      }
      json.append(index == 0 ? "{\"Host\":\"" : ",{\"Host\":\"").append(node);
      json.append("\",\"Score\":").append(ranking.score(index)).append('}');
    }
    return json.append(']').toString().getBytes(UTF_8);
  }
}
