package dev.sojourn.crds;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import java.util.List;

/** What a pool has learned from its finished spot jobs. */
@JsonInclude(JsonInclude.Include.NON_EMPTY)
public record SpotAdvice(
    @JsonPropertyDescription("The slowdown to expect at each tenth of the range of bids.")
        List<Quote> slowdowns,
    @JsonPropertyDescription(
            "The last 500 jobs that succeeded, oldest first. After a restart, the advice is learned anew from them.")
        List<Sample> history) {

  /** One row of the table. */
  public record Quote(
      @JsonPropertyDescription("From 0 to 1.") double bid,
      @JsonPropertyDescription("Mean response time over the mean service time of all jobs.")
          double slowdown) {}

  /** One job. */
  public record Sample(
      @JsonPropertyDescription("From 0 to 1.") double bid,
      @JsonPropertyDescription("From its creation to its end.") double responseSeconds,
      @JsonPropertyDescription("The same without its delay.") double serviceSeconds) {}

  public SpotAdvice {
    slowdowns = slowdowns == null ? List.of() : List.copyOf(slowdowns);
    history = history == null ? List.of() : List.copyOf(history);
  }
}
