package dev.sojourn.autoscaler.forecast;

/**
 * The opening of one peak: its first minutes, or all of it if it is shorter.
 *
 * @param time of its start, in seconds since 1970
 * @param excess the requests a second that it added to the load before it
 * @param seconds for which it was followed
 */
record Rise(double time, double excess, double seconds) {
  /** The requests that it added. */
  double size() {
    return excess * seconds;
  }
}
