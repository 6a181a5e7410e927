package dev.sojourn.crds;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Default;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;
import java.math.BigDecimal;

/** The latency that a function must deliver. */
public record Slo(
    @Required
        @Size(max = Durations.MAX_LENGTH)
        @ValidationRule(value = Rules.TIME_LIMIT, message = Rules.TIME_LIMIT_MESSAGE)
        @JsonPropertyDescription(
            "The response time to stay within, waiting at the gateway included, such as 300ms.")
        String latency,
    @Default("95")
        @ValidationRule(value = Rules.PERCENTILE, message = Rules.PERCENTILE_MESSAGE)
        @JsonPropertyDescription(
            "The percentage of requests that must be answered within the latency, such as 99.9.")
        Double percentile,
    // The server must not fill in this default. During an upgrade it would add the field to every
    // function while an operator still leads that refuses fields it does not know.
    @JsonPropertyDescription(
            "Where the latency ends: at the first byte of the response's body, or at its last. Unset means Auto: the first byte for event streams, NDJSON and gRPC, the handshake for WebSockets, and otherwise the last byte. Waiting for a slow caller never counts.")
        Until until) {

  /** The point in a response at which its latency is taken. */
  public enum Until {
    @JsonProperty("Auto")
    AUTO,
    @JsonProperty("FirstByte")
    FIRST_BYTE,
    @JsonProperty("LastByte")
    LAST_BYTE
  }

  public Slo {
    percentile = requireNonNullElse(percentile, 95.0);
    until = requireNonNullElse(until, Until.AUTO);
  }

  public Slo(String latency, Double percentile) {
    this(latency, percentile, Until.AUTO);
  }

  public double latencySeconds() {
    return Durations.seconds(latency);
  }

  /** The percentile as a ratio from 0 to 1. */
  public double quantile() {
    return BigDecimal.valueOf(percentile).movePointLeft(2).doubleValue();
  }

  /** Such as {@code 300ms@95}. */
  public String inShort() {
    return latency + "@" + BigDecimal.valueOf(percentile).stripTrailingZeros().toPlainString();
  }
}
