package dev.sojourn.simulator.cluster;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Some or all of a run's requests as their callers saw them, those of the warm-up included. */
public final class RequestHistory {
  private final List<Request> requests;

  RequestHistory(List<Request> requests) {
    this.requests = requests;
  }

  /** Those that arrived at or after {@code from}, and before {@code to}. */
  public RequestHistory between(double from, double to) {
    return where(request -> request.arrival() >= from && request.arrival() < to);
  }

  public RequestHistory ofClass(String name) {
    return where(request -> request.kind().requestClass().equals(name));
  }

  public RequestHistory ofKind(RequestKind kind) {
    return where(request -> request.kind().equals(kind));
  }

  public int count() {
    return requests.size();
  }

  /** Those that were late, failed or refused, or had no answer when the run ended. */
  public int misses() {
    return where(request -> !request.met).count();
  }

  /** Not a number if there are no requests, so that no bound on it holds by accident. */
  public double missRatio() {
    return (double) misses() / count();
  }

  /** How many were sent to each pod, by its {@linkplain Pod#id id}. */
  public Map<Integer, Long> byPod() {
    return requests.stream()
        .filter(request -> request.sentTo >= 0)
        .collect(
            Collectors.groupingBy(request -> request.sentTo, TreeMap::new, Collectors.counting()));
  }

  public double shareSentTo(int podId) {
    return (double) byPod().getOrDefault(podId, 0L) / count();
  }

  private RequestHistory where(Predicate<Request> condition) {
    return new RequestHistory(requests.stream().filter(condition).toList());
  }
}
