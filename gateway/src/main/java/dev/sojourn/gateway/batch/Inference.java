package dev.sojourn.gateway.batch;

import java.util.List;

/** One caller's request, parsed far enough to be merged. */
public final class Inference {
  private final WireFormat format;
  private final Object key;
  private final int rows;
  final JsonObject body;

  /** Its rows, without the brackets around them: one run for each input. */
  final List<JsonText> runs;

  /** Empty for V1. */
  final List<Tensor> inputs;

  Inference(
      WireFormat format,
      Object key,
      int rows,
      JsonObject body,
      List<JsonText> runs,
      List<Tensor> inputs) {
    this.format = format;
    this.key = key;
    this.rows = rows;
    this.body = body;
    this.runs = runs;
    this.inputs = inputs;
  }

  public WireFormat format() {
    return format;
  }

  /** Equal for requests that may share a batch. */
  public Object key() {
    return key;
  }

  public int rows() {
    return rows;
  }

  /** About the memory that parsing has added to the body's own. */
  public long weight() {
    return body.weight(format.rowsField())
        + inputs.stream().mapToLong(input -> input.fields().weight("data")).sum();
  }

  static List<JsonText> runs(List<Inference> batch, int input) {
    return batch.stream().map(inference -> inference.runs.get(input)).toList();
  }

  static int rows(List<Inference> batch) {
    return batch.stream().mapToInt(Inference::rows).sum();
  }
}
