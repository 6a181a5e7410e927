package dev.sojourn.benchmarks.coldstart;

/**
 * The stretches of one request to a function at zero, in milliseconds.
 *
 * @param order from sending the request to seeing the Deployment's new replica count
 * @param podStart from there to the first connection that the benchmark itself gets to the pod
 * @param forward from there to the end of the answer, which includes the pod's own work. It is
 *     negative if the gateway was the first to get through
 */
record ColdStart(double order, double podStart, double forward) {
  double ours() {
    return order + Math.max(forward, 0);
  }

  double total() {
    return order + podStart + forward;
  }
}
