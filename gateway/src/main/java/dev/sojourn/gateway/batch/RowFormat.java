package dev.sojourn.gateway.batch;

import java.util.List;
import java.util.Map;
import java.util.Set;

/** KServe v1 and TensorFlow Serving's row format: instances in, as many predictions out. */
final class RowFormat extends WireFormat {
  private static final String INSTANCES = "instances";
  private static final String PREDICTIONS = "predictions";

  RowFormat() {
    super("/v1/models/[^?]+:predict");
  }

  @Override
  String rowsField() {
    return INSTANCES;
  }

  @Override
  Inference read(Object envelope, JsonObject body) throws WireFormatException {
    JsonArray instances = new JsonArray(body.get(INSTANCES));
    if (instances.size() == 0 || !instances.uniform()) {
      throw new WireFormatException("the instances have no one shape");
    }
    Object key = List.of(envelope, body.rawExcept(Set.of(INSTANCES)), instances.elementShape());
    return new Inference(
        this, key, instances.size(), body, List.of(instances.content()), List.of());
  }

  @Override
  JsonWriter join(List<Inference> batch) {
    return withArray(batch.get(0).body, INSTANCES, Inference.runs(batch, 0));
  }

  @Override
  Division cut(List<Inference> batch, JsonObject reply) throws WireFormatException {
    JsonArray predictions = new JsonArray(reply.get(PREDICTIONS));
    expectRows(batch, predictions.size());
    if (reply.hasContainerExcept(Set.of(PREDICTIONS))) {
      // It could hold something of each row, or of the model; there is no telling.
      return new Division.Bisect();
    }
    List<JsonText> runs = predictions.cut(batch.stream().map(Inference::rows).toList());
    return answers(runs.size(), caller -> withArray(reply, PREDICTIONS, List.of(runs.get(caller))));
  }

  private static JsonWriter withArray(JsonObject object, String name, List<JsonText> runs) {
    return object.rewrite(Set.of(name), List.of(Map.entry(name, JsonWriter.array(runs))));
  }
}
