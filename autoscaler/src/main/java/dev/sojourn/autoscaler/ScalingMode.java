package dev.sojourn.autoscaler;

/** What the replica count follows. */
public sealed interface ScalingMode {
  /** The fewest pods that hold the SLO, by a model learned from the function's own traffic. */
  record Model() implements ScalingMode {}

  /** {@link Model} with fixed margins in place of the chain's. It measures the chain's worth. */
  public record FixedMargins() implements ScalingMode {}

  /** Enough pods to keep a metric at {@code value} for each pod. */
  public record Target(Metric metric, double value) implements ScalingMode {
    public Target {
      Check.positive("the target", value);
    }
  }

  /** A pod for each request, as AWS Lambda does. Each goes after its own idle time. */
  public record PerRequest() implements ScalingMode {}

  /** What a {@link Target} counts. */
  enum Metric {
    /** Requests in flight or waiting. */
    CONCURRENCY,
    /** Requests a second. */
    REQUEST_RATE
  }
}
