package dev.sojourn.gateway.batch;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A tensor of the Open Inference Protocol, whose first dimension counts rows. Its data may be flat
 * or nested.
 *
 * @param shape its dimensions, the rows first
 */
record Tensor(JsonObject fields, List<Integer> shape, JsonArray data) {
  private static final int MAX_TENSORS = 64;
  private static final int MAX_DIMENSIONS = 16;
  private static final Set<String> PER_REQUEST = Set.of("shape", "data");

  static List<Tensor> parseAll(JsonText array) throws WireFormatException {
    List<Tensor> tensors = new ArrayList<>();
    for (JsonText element : elements(array, MAX_TENSORS, "tensors")) {
      tensors.add(parse(new JsonObject(element)));
    }
    return tensors;
  }

  private static Tensor parse(JsonObject fields) throws WireFormatException {
    List<Integer> shape = new ArrayList<>();
    double values = 1;
    for (JsonText dimension : elements(fields.get("shape"), MAX_DIMENSIONS, "dimensions")) {
      try {
        shape.add(Integer.parseInt(dimension.raw()));
      } catch (NumberFormatException e) {
        throw new WireFormatException("a dimension is not a whole number");
      }
      values *= Math.max(0, shape.get(shape.size() - 1));
    }
    JsonArray data = new JsonArray(fields.get("data"));
    int rows = shape.get(0);
    // A flat list may mix kinds of value, as when a model writes NaN as null.
    boolean ragged = !data.uniform() && data.size() != data.scalars() && data.size() != rows;
    if (rows < 1 || data.scalars() != values || ragged || data.size() % rows != 0) {
      throw new WireFormatException("a tensor's data does not match its shape");
    }
    return new Tensor(fields, shape, data);
  }

  private static List<JsonText> elements(JsonText text, int max, String what)
      throws WireFormatException {
    JsonArray array = new JsonArray(text);
    if (array.size() < 1 || array.size() > max) {
      throw new WireFormatException("expected 1 to " + max + " " + what);
    }
    return array.cut(Collections.nCopies(array.size(), 1));
  }

  int rows() {
    return shape.get(0);
  }

  int elementsPerRow() {
    return data.size() / rows();
  }

  /** Equal for tensors that can be joined. */
  Object kind() {
    return List.of(
        fields.rawExcept(PER_REQUEST),
        List.copyOf(shape.subList(1, shape.size())),
        elementsPerRow(),
        data.elementShape());
  }

  /** A tensor of this kind with other rows. */
  JsonWriter with(int rows, List<JsonText> runs) {
    List<Integer> dimensions = new ArrayList<>(shape);
    dimensions.set(0, rows);
    return fields.rewrite(
        PER_REQUEST,
        List.of(
            Map.entry("shape", JsonWriter.ascii(dimensions.toString().replace(" ", ""))),
            Map.entry("data", JsonWriter.array(runs))));
  }
}
