package dev.sojourn.extender.learning;

import dev.sojourn.mlmodels.usage.Row;
import dev.sojourn.mlmodels.usage.Usage;
import dev.sojourn.runtime.Json;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/**
 * The stored form of what an extender has learned: gzipped JSON that fits a ConfigMap.
 *
 * @param profiles by {@code namespace/function}
 * @param rows the oldest first
 */
public record Learned(int version, Map<String, Usage> profiles, List<Row> rows) {
  static final int VERSION = 1;

  private static final int MAX_UNPACKED_BYTES = 8 << 20;

  public Learned {
    if (version != VERSION) {
      throw new IllegalArgumentException("its version is " + version + ", not " + VERSION);
    }
    profiles = Map.copyOf(profiles);
    rows = List.copyOf(rows);
  }

  public static Learned unpack(byte[] packed) throws IOException {
    try (InputStream json = new GZIPInputStream(new ByteArrayInputStream(packed))) {
      return Json.read(json.readNBytes(MAX_UNPACKED_BYTES), Learned.class);
    }
  }

  public byte[] pack() throws IOException {
    var packed = new ByteArrayOutputStream();
    try (OutputStream json = new GZIPOutputStream(packed)) {
      json.write(Json.write(this));
    }
    return packed.toByteArray();
  }
}
