package dev.sojourn.cli.trace;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sojourn.cli.input.BadInputException;
import dev.sojourn.simulator.arrival.RateSeries;
import java.nio.file.Path;
import java.util.List;

/**
 * The answer of {@code /api/v1/query_range}, whole or any part of it that holds the values. Its
 * series add up. One that is still a raw counter is turned into its rate.
 */
final class PrometheusResult {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Path file;
  private final Samples samples;

  private PrometheusResult(Path file) {
    this.file = file;
    samples = new Samples(file);
  }

  static RateSeries read(Path file, String text) {
    JsonNode root;
    try {
      root = JSON.readTree(text);
    } catch (JsonProcessingException e) {
      String line = e.getLocation() == null ? "" : " line " + e.getLocation().getLineNr();
      String cause = e.getOriginalMessage().lines().findFirst().orElse("");
      throw new BadInputException(file + line + " is not valid JSON: " + cause, e);
    }
    if (root.path("status").asText().equals("error")) {
      throw new BadInputException(
          file + " holds a failed query: " + root.path("error").asText().replace('\n', ' '));
    }
    PrometheusResult result = new PrometheusResult(file);
    if (root.path(0).isArray()) {
      result.add(root, "");
    } else {
      List<JsonNode> series = root.findParents("values");
      if (series.isEmpty()) {
        throw new BadInputException(
            file + " has no series of values; save the result of /api/v1/query_range");
      }
      series.forEach(each -> result.add(each.path("values"), each.at("/metric/__name__").asText()));
    }
    return result.samples.asRates();
  }

  private void add(JsonNode values, String metric) {
    // rate() and every other function drop the name, so a series with such a name is raw.
    boolean counter = !metric.contains(":") && metric.matches(".*_(total|count)");
    for (int i = counter ? 1 : 0; i < values.size(); i++) {
      JsonNode sample = values.path(i);
      double value = value(sample);
      if (counter) {
        JsonNode before = values.path(i - 1);
        double seconds = time(sample) - time(before);
        if (seconds <= 0) {
          throw invalid(sample, "is not later than the one before");
        }
        // A counter that falls has restarted from zero.
        double increase = value >= value(before) ? value - value(before) : value;
        samples.add(time(before), increase / seconds);
      } else {
        samples.add(time(sample), value);
      }
    }
  }

  private double time(JsonNode sample) {
    double time = number(sample, 0);
    if (!Double.isFinite(time)) {
      throw invalid(sample, "has no time");
    }
    return time * Timestamps.epochUnit(time);
  }

  private double value(JsonNode sample) {
    double value = number(sample, 1);
    if (value < 0 || Double.isInfinite(value)) {
      throw invalid(sample, "is not a rate of 0 or more");
    }
    // Prometheus gives NaN for 0 / 0, which is no traffic.
    return Double.isNaN(value) ? 0 : value;
  }

  private double number(JsonNode sample, int index) {
    try {
      return Double.parseDouble(sample.path(index).asText());
    } catch (NumberFormatException e) {
      throw invalid(sample, "is not a pair of a time and a number");
    }
  }

  private BadInputException invalid(JsonNode sample, String problem) {
    return new BadInputException("%s: the sample %.60s %s".formatted(file, sample, problem));
  }
}
