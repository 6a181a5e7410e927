package dev.sojourn.operator.reports;

import dev.sojourn.operator.cluster.Cache;
import dev.sojourn.operator.cluster.PodState;
import dev.sojourn.reports.GatewayReport;
import dev.sojourn.runtime.SharedToken;
import io.fabric8.kubernetes.api.model.Pod;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Keeps a feed open to each running gateway pod, unready and terminating ones included. */
public final class GatewayFeeds implements AutoCloseable {
  private final Cache<Pod> gateways;
  private final int port;
  private final SharedToken token;
  private final Consumer<GatewayReport> reports;
  private final Map<String, GatewayFeed> feeds = new HashMap<>();

  /** Reports are handed over on the feeds' threads. */
  public GatewayFeeds(
      Cache<Pod> gateways, int port, SharedToken token, Consumer<GatewayReport> reports) {
    this.gateways = gateways;
    this.port = port;
    this.token = token;
    this.reports = reports;
  }

  /**
   * Opens and closes feeds as pods come and go.
   *
   * @return the gateways that may be carrying requests, and so must be heard
   */
  public synchronized Set<String> refresh() {
    Set<String> addresses = new HashSet<>();
    Set<String> expected = new HashSet<>();
    for (Pod pod : gateways.all()) {
      if (PodState.running(pod)) {
        String address = pod.getStatus().getPodIP();
        addresses.add(address);
        if (feeds.computeIfAbsent(address, this::open).connected() || PodState.serving(pod)) {
          expected.add(pod.getMetadata().getName());
        }
      }
    }
    feeds.forEach(
        (address, feed) -> {
          if (!addresses.contains(address)) {
            feed.close();
          }
        });
    feeds.keySet().retainAll(addresses);
    return expected;
  }

  @Override
  public synchronized void close() {
    feeds.values().forEach(GatewayFeed::close);
  }

  private GatewayFeed open(String address) {
    return GatewayFeed.open(new InternalRoute(address, port, "/reports", token), reports);
  }
}
