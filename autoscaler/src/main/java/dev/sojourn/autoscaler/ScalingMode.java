package dev.sojourn.autoscaler;

/** What the replica count follows. */
public sealed interface ScalingMode {
  /** The fewest pods that hold the SLO, by a model learned from the function's own traffic. */
  record Model() implements ScalingMode {}

  /**
   * {@link Model} with the same estimates of the load, but so many times the pods that it fills in
   * place of the solved policy. It measures the chain's worth.
   */
  record FixedMargin(double factor) implements ScalingMode {
    public FixedMargin {
      Check.positive("the margin", factor);
    }
  }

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
