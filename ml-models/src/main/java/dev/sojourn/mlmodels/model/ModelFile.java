package dev.sojourn.mlmodels.model;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import java.util.zip.CRC32;

/** A network as JSON, with a version and a checksum of its numbers. */
public final class ModelFile {
  /** The key of the file in its ConfigMap. */
  public static final String KEY = "model.json";

  /** Half of what a ConfigMap holds. */
  static final int MAX_LENGTH = 512 * 1024;

  private static final int VERSION = 1;
  private static final ObjectMapper JSON =
      new ObjectMapper()
          .enable(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  record Stored(int version, List<String> features, String checksum, Network network) {}

  private ModelFile() {}

  /** The model that comes with Sojourn. */
  public static Network shipped() {
    try (InputStream file = Objects.requireNonNull(ModelFile.class.getResourceAsStream(KEY))) {
      return parse(new String(file.readAllBytes(), StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static String format(Network network) {
    return JSON.valueToTree(new Stored(VERSION, Features.NAMES, checksum(network), network)) + "\n";
  }

  /** Throws {@link IllegalArgumentException}, naming the cause, for a file that cannot be used. */
  public static Network parse(String file) {
    // An editor may have added a byte order mark.
    String text = file.startsWith("\uFEFF") ? file.substring(1) : file;
    if (text.isEmpty()) {
      throw refused("it is empty, or in its ConfigMap is not UTF-8 text under the key " + KEY);
    }
    if (text.length() > MAX_LENGTH) {
      throw refused("it is larger than " + MAX_LENGTH / 1024 + " KiB");
    }
    try {
      JsonNode tree = JSON.readTree(text);
      if (tree.path("version").asInt() != VERSION) {
        throw refused(
            "its version is " + tree.path("version").asText("missing") + ", not " + VERSION);
      }
      if (!tree.path("features").equals(JSON.valueToTree(Features.NAMES))) {
        throw refused("it was trained on other features");
      }
      Stored stored = JSON.readValue(text, Stored.class);
      if (!stored.checksum().equals(checksum(stored.network()))) {
        throw refused("its numbers do not match its checksum");
      }
      return stored.network();
    } catch (JsonProcessingException e) {
      throw refused(
          e.getCause() instanceof IllegalArgumentException cause
              ? String.valueOf(cause.getMessage())
              : "it is damaged or cut short");
    }
  }

  /** Also serves as the model's name in logs. */
  public static String checksum(Network network) {
    CRC32 checksum = new CRC32();
    Stream.concat(
            Stream.of(network.low(), network.high()),
            network.layers().stream()
                .flatMap(
                    layer ->
                        Stream.concat(Arrays.stream(layer.weights()), Stream.of(layer.biases()))))
        .forEach(
            values -> {
              ByteBuffer bytes = ByteBuffer.allocate(values.length * Float.BYTES);
              bytes.asFloatBuffer().put(values);
              checksum.update(bytes);
            });
    return "%08x".formatted(checksum.getValue());
  }

  private static IllegalArgumentException refused(String cause) {
    return new IllegalArgumentException("not a usable model file: " + cause);
  }
}
