package dev.sojourn.cli.plan;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** What the autoscaler holds at a target for each pod. */
enum Metric {
  CONCURRENCY("requests in flight"),
  RPS("requests/s");

  final String unit;

  Metric(String unit) {
    this.unit = unit;
  }

  /** Summed over all pods. */
  double total(Workload workload, double rate, int pods) {
    return this == RPS ? rate : workload.concurrency(rate, pods);
  }

  @JsonValue
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
