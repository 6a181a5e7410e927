package dev.sojourn.reports;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.BiConsumer;

/**
 * A report's wire form: one line of JSON.
 *
 * <p>An upgrade runs two versions side by side, so every version is read by every other. A version
 * only adds keys, and a reader passes over those that it does not know. Version 1 fails on an
 * unknown {@link Refusal}, which therefore gets no new constants. Version 2 added the pods' errors,
 * request classes, slot levels, late requests and the health of pods; they read as zero or empty
 * from version 1. Version 3 added the load by revision.
 */
public final class ReportCodec {
  private static final ObjectMapper JSON =
      new ObjectMapper()
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .enable(DeserializationFeature.READ_UNKNOWN_ENUM_VALUES_AS_NULL);

  private ReportCodec() {}

  /** The line, without its end. */
  public static byte[] write(GatewayReport report) {
    try {
      return JSON.writeValueAsBytes(report);
    } catch (JsonProcessingException e) {
      throw new IllegalStateException("a report holds only plain values", e);
    }
  }

  /** Reads one line of any version. */
  public static GatewayReport read(byte[] line) throws IOException {
    GatewayReport report = JSON.readValue(line, GatewayReport.class);
    if (report == null) {
      throw new IOException("not a report: null");
    }
    return report;
  }

  /**
   * Reads lines to the stream's end, and gives each function's key and report as it comes. Only one
   * is held at a time, so memory does not grow with the number of functions.
   */
  public static void readFunctions(InputStream lines, BiConsumer<String, LoadReport> reader)
      throws IOException {
    try (JsonParser json = JSON.createParser(lines)) {
      while (json.nextToken() != null) {
        requireObject(json);
        for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
          json.nextToken();
          if (key.equals("functions")) {
            readFunctions(json, reader);
          } else {
            json.skipChildren();
          }
        }
      }
    }
  }

  private static void readFunctions(JsonParser json, BiConsumer<String, LoadReport> reader)
      throws IOException {
    requireObject(json);
    for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
      json.nextToken();
      requireObject(json);
      reader.accept(key, json.readValueAs(LoadReport.class));
    }
  }

  private static void requireObject(JsonParser json) throws IOException {
    if (!json.isExpectedStartObjectToken()) {
      throw new IOException("not a report: expected an object, but got " + json.getText());
    }
  }
}
