package dev.sojourn.gateway.telemetry;

import dev.sojourn.runtime.Environment;
import java.net.URI;
import java.net.URISyntaxException;
import org.jspecify.annotations.Nullable;

/**
 * What a gateway tells of single requests.
 *
 * @param tracesEndpoint an OTLP/HTTP URL with its path; null for no spans
 * @param sampleRatio the share of requests without a trace that begin one
 */
public record TelemetrySettings(
    boolean accessLog, @Nullable URI tracesEndpoint, double sampleRatio) {
  public static final TelemetrySettings OFF = new TelemetrySettings(false, null, 0);

  /**
   * Reads the variables that the chart sets.
   *
   * @throws IllegalArgumentException naming a variable that is wrong
   */
  public static TelemetrySettings from(Environment environment) {
    return new TelemetrySettings(
        environment.optional("SOJOURN_ACCESS_LOG").filter("true"::equals).isPresent(),
        environment
            .optional("SOJOURN_TRACES_ENDPOINT")
            .map(TelemetrySettings::endpoint)
            .orElse(null),
        environment
            .optional("SOJOURN_TRACES_SAMPLE_RATIO")
            .map(TelemetrySettings::ratio)
            .orElse(0.0));
  }

  /** A URL without a path gets the protocol's usual one. */
  private static URI endpoint(String text) {
    try {
      var url = new URI(text);
      if (url.getHost() != null
          && ("http".equals(url.getScheme()) || "https".equals(url.getScheme()))) {
        return url.getPath().length() > 1 ? url : url.resolve("/v1/traces");
      }
    } catch (URISyntaxException e) {
      // Refused below, with the variable's name.
    }
    throw new IllegalArgumentException(
        "SOJOURN_TRACES_ENDPOINT is not an http or https URL: " + text);
  }

  private static double ratio(String text) {
    if (text.matches("\\d+(\\.\\d+)?([eE]-\\d+)?") && Double.parseDouble(text) <= 1) {
      return Double.parseDouble(text);
    }
    throw new IllegalArgumentException("SOJOURN_TRACES_SAMPLE_RATIO is not from 0 to 1: " + text);
  }
}
