package dev.sojourn.gateway.batch;

import dev.sojourn.crds.Batching;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** How one inference protocol's requests are merged and its replies divided. No I/O. */
public abstract sealed class WireFormat permits RowFormat, TensorFormat {
  /** Model servers answer bad input with these; Python ones often with 500. */
  private static final Set<Integer> MAYBE_ONE_CALLERS_FAULT = Set.of(400, 413, 422, 500);

  /** Each answer repeats the reply's other fields, so together they can be far larger than it. */
  private static final int MAX_ANSWERS_BYTES = 8 << 20;

  private final Pattern target;

  WireFormat(String path) {
    this.target = Pattern.compile(path + "(\\?.*)?");
  }

  public static WireFormat of(Batching.Protocol protocol) {
    return switch (protocol) {
      case V1 -> new RowFormat();
      case V2 -> new TensorFormat();
    };
  }

  /** Whether a POST to this path and query asks for inference. */
  public boolean accepts(String uri) {
    return target.matcher(uri).matches();
  }

  /**
   * Parses a request.
   *
   * @param envelope all outside the body that must be equal within a batch
   * @return null if the request cannot be merged, and so goes alone for the model to judge
   */
  public @Nullable Inference parse(Object envelope, byte[] body) {
    try {
      return read(envelope, new JsonObject(JsonText.of(body)));
    } catch (WireFormatException e) {
      return null;
    }
  }

  /** One body for requests with equal keys. */
  public byte[] merge(List<Inference> batch) {
    return join(batch).toBytes();
  }

  /** Shares out the reply to {@link #merge}. The model must keep the rows in order. */
  public Division divide(List<Inference> batch, int status, byte[] reply) {
    if (MAYBE_ONE_CALLERS_FAULT.contains(status)) {
      return new Division.Bisect();
    }
    if (status != 200) {
      return new Division.Failure(
          status >= 400 ? status : 502, "The model answered a batch with status " + status + ".");
    }
    try {
      return cut(batch, new JsonObject(JsonText.of(reply)));
    } catch (WireFormatException e) {
      return new Division.Failure(
          502, "The model's reply to a batch is unusable: " + e.getMessage() + ".");
    }
  }

  abstract String rowsField();

  abstract Inference read(Object envelope, JsonObject body) throws WireFormatException;

  abstract JsonWriter join(List<Inference> batch);

  abstract Division cut(List<Inference> batch, JsonObject reply) throws WireFormatException;

  /** Writes each caller's answer, unless they are too large together. */
  static Division answers(int callers, IntFunction<JsonWriter> answer) {
    List<byte[]> bodies = new ArrayList<>();
    long total = 0;
    for (int caller = 0; caller < callers; caller++) {
      byte[] body = answer.apply(caller).toBytes();
      total += body.length;
      if (total > MAX_ANSWERS_BYTES) {
        return new Division.Bisect();
      }
      bodies.add(body);
    }
    return new Division.Answers(bodies);
  }

  static void expectRows(List<Inference> batch, int replied) throws WireFormatException {
    int sent = Inference.rows(batch);
    if (replied != sent) {
      throw new WireFormatException("it has " + replied + " rows for the " + sent + " sent");
    }
  }
}
