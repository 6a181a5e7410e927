package dev.sojourn.gateway.batch;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** The Open Inference Protocol (v2) in JSON: tensors are joined and cut along dimension 0. */
final class TensorFormat extends WireFormat {
  private static final String ID = "id";
  private static final String INPUTS = "inputs";
  private static final String OUTPUTS = "outputs";

  /** Extensions whose replies are not JSON, or whose requests depend on each other. */
  private static final Pattern UNMERGEABLE =
      Pattern.compile("\"(binary_data(_output)?\"\\s*:\\s*true|sequence_id\"|shared_memory_)");

  TensorFormat() {
    super("/v2/models/[^?]+/infer");
  }

  @Override
  String rowsField() {
    return INPUTS;
  }

  @Override
  Inference read(Object envelope, JsonObject body) throws WireFormatException {
    Map<String, String> options = body.rawExcept(Set.of(ID, INPUTS));
    if (options.values().stream().anyMatch(value -> UNMERGEABLE.matcher(value).find())) {
      throw new WireFormatException("the request uses an extension of the protocol");
    }
    JsonText id = body.find(ID);
    if (id != null && !id.raw().startsWith("\"") && !id.raw().equals("null")) {
      throw new WireFormatException("the id is not a string");
    }
    List<Tensor> inputs = Tensor.parseAll(body.get(INPUTS));
    int rows = inputs.get(0).rows();
    if (inputs.stream()
        .anyMatch(
            input ->
                input.rows() != rows || input.data().scalars() == 0 || !input.data().uniform())) {
      throw new WireFormatException("the inputs do not all have the same rows, each of one shape");
    }
    Object key = List.of(envelope, options, inputs.stream().map(Tensor::kind).toList());
    List<JsonText> runs = inputs.stream().map(input -> input.data().content()).toList();
    return new Inference(this, key, rows, body, runs, inputs);
  }

  @Override
  JsonWriter join(List<Inference> batch) {
    Inference first = batch.get(0);
    List<JsonWriter> inputs = new ArrayList<>();
    for (int i = 0; i < first.inputs.size(); i++) {
      inputs.add(first.inputs.get(i).with(Inference.rows(batch), Inference.runs(batch, i)));
    }
    return first.body.rewrite(
        Set.of(ID, INPUTS), List.of(Map.entry(INPUTS, JsonWriter.array(inputs))));
  }

  @Override
  Division cut(List<Inference> batch, JsonObject reply) throws WireFormatException {
    List<Tensor> outputs = Tensor.parseAll(reply.get(OUTPUTS));
    List<List<JsonText>> runs = new ArrayList<>();
    for (Tensor output : outputs) {
      expectRows(batch, output.rows());
      int perRow = output.elementsPerRow();
      runs.add(
          perRow == 0
              ? Collections.nCopies(batch.size(), output.data().content())
              : output.data().cut(batch.stream().map(caller -> caller.rows() * perRow).toList()));
    }
    if (reply.hasContainerExcept(Set.of(OUTPUTS, "parameters"))) {
      return new Division.Bisect();
    }
    return answers(
        batch.size(),
        caller -> {
          List<JsonWriter> own = new ArrayList<>();
          for (int i = 0; i < outputs.size(); i++) {
            own.add(
                outputs.get(i).with(batch.get(caller).rows(), List.of(runs.get(i).get(caller))));
          }
          return answer(reply, batch.get(caller), own);
        });
  }

  private static JsonWriter answer(JsonObject reply, Inference caller, List<JsonWriter> outputs) {
    List<Map.Entry<String, JsonWriter>> own = new ArrayList<>();
    JsonText id = caller.body.find(ID);
    if (id != null) {
      own.add(Map.entry(ID, id));
    }
    own.add(Map.entry(OUTPUTS, JsonWriter.array(outputs)));
    return reply.rewrite(Set.of(ID, OUTPUTS), own);
  }
}
