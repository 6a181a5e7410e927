package dev.sojourn.crds;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Default;
import io.fabric8.generator.annotation.Max;
import io.fabric8.generator.annotation.Min;
import io.fabric8.generator.annotation.Required;

/** Merging of inference requests at the gateway. */
public record Batching(
    @Required
        @JsonPropertyDescription(
            "V1 is the row format of KServe v1 and TensorFlow Serving. V2 is the Open Inference Protocol over HTTP.")
        Protocol protocol,
    @Default("64")
        @Min(1)
        @Max(Rules.MAX_BATCH_SIZE)
        @JsonPropertyDescription(
            "The most rows in one batch. The size in use adapts to the SLO below this.")
        Integer maxBatchSize) {

  /** The wire format of the requests to merge. */
  public enum Protocol {
    V1,
    V2
  }

  public Batching {
    maxBatchSize = requireNonNullElse(maxBatchSize, 64);
  }
}
