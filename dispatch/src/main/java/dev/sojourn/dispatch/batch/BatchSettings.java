package dev.sojourn.dispatch.batch;

/**
 * Limits on merging requests.
 *
 * @param maxRows no batch is larger, though one request with more rows is sent alone
 * @param sloQuantile the share of requests, from 0 to 1, that must meet the SLO's latency
 */
public record BatchSettings(int maxRows, double sloQuantile) {
  public BatchSettings {
    if (maxRows < 1) {
      throw new IllegalArgumentException("a batch must hold at least one row, not " + maxRows);
    }
    if (!(sloQuantile > 0 && sloQuantile < 1)) {
      throw new IllegalArgumentException("the quantile must lie between 0 and 1: " + sloQuantile);
    }
  }
}
