package dev.sojourn.benchmarks.scenarios;

import static dev.sojourn.benchmarks.Markdown.cell;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import dev.sojourn.benchmarks.scenarios.Calls.Call;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.util.Map;

/** A pod whose switch was thrown, at a time in seconds from the start of the load. */
record BrokenPod(String name, double since) {
  private static final double RECENT_SECONDS = 10;
  private static final int TIMEOUT_MILLIS = 10_000;

  /**
   * Breaks the pod that has answered most of late, which is sure to be missed. The call goes
   * straight to the pod, so the gateway does not count it.
   */
  static BrokenPod busiest(Trial trial, double time, String switches) throws IOException {
    trial.awaitTime(time);
    String name =
        trial.calls().between(time - RECENT_SECONDS, time).all().stream()
            .map(Call::pod)
            .filter(pod -> !pod.isEmpty())
            .filter(pod -> Double.isInfinite(trial.sojourn.removal(pod, time - 1)))
            .collect(groupingBy(pod -> pod, counting()))
            .entrySet()
            .stream()
            .max(Map.Entry.comparingByValue())
            .orElseThrow(() -> new IllegalStateException("no pod has answered lately"))
            .getKey();
    URI url = URI.create("http://127.0.0.1:" + trial.sojourn.port(name) + "/switches?" + switches);
    var connection = (HttpURLConnection) url.toURL().openConnection(Proxy.NO_PROXY);
    connection.setRequestMethod("POST");
    connection.setReadTimeout(TIMEOUT_MILLIS);
    connection.getInputStream().close();
    return new BrokenPod(name, trial.sojourn.now());
  }

  /** Infinite if it stayed. */
  double secondsToRemoval(Trial trial) {
    return trial.sojourn.removal(name, since) - since;
  }

  String fate(Trial trial) {
    double seconds = secondsToRemoval(trial);
    return Double.isInfinite(seconds) ? "kept to the end" : cell("gone after %.0f s", seconds);
  }
}
