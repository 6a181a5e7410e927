package dev.sojourn.simulator.peer;

import dev.sojourn.simulator.cluster.Cluster;
import dev.sojourn.simulator.cluster.Pod;
import dev.sojourn.simulator.cluster.Request;
import dev.sojourn.simulator.cluster.Router;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** The pods' batchers. A request joins the one that has the fewest requests to answer. */
final class BatchingSidecars implements Router {
  private final Cluster cluster;
  private final FixedBatching rule;
  private final List<Sidecar> sidecars = new ArrayList<>();
  private final Deque<Request> withoutPod = new ArrayDeque<>();

  BatchingSidecars(Cluster cluster, FixedBatching rule) {
    this.cluster = cluster;
    this.rule = rule;
  }

  @Override
  public void arrive(Request request, double now) {
    if (sidecars.isEmpty()) {
      withoutPod.add(request);
      return;
    }
    Sidecar least = sidecars.get(0);
    for (Sidecar sidecar : sidecars) {
      least = sidecar.load() < least.load() ? sidecar : least;
    }
    least.waiting.add(request);
    least.sendIfDue(now);
  }

  @Override
  public void podReady(Pod pod, double now) {
    sidecars.add(new Sidecar(pod));
    reroute(withoutPod, now);
  }

  @Override
  public void podDraining(Pod pod, double now) {
    Sidecar leaving = sidecars.stream().filter(each -> each.pod == pod).findAny().orElseThrow();
    sidecars.remove(leaving);
    reroute(leaving.waiting, now);
  }

  @Override
  public void podDied(Pod pod, double now) {
    podDraining(pod, now);
  }

  @Override
  public double nextDeadline() {
    double first = Double.POSITIVE_INFINITY;
    for (Sidecar sidecar : sidecars) {
      first = Math.min(first, sidecar.due());
    }
    return first;
  }

  @Override
  public void deadlineReached(double now) {
    sidecars.forEach(sidecar -> sidecar.sendIfDue(now));
  }

  private void reroute(Deque<Request> requests, double now) {
    while (!requests.isEmpty()) {
      arrive(requests.remove(), now);
    }
  }

  private final class Sidecar {
    private final Pod pod;
    private final Deque<Request> waiting = new ArrayDeque<>();
    private int sent;

    Sidecar(Pod pod) {
      this.pod = pod;
    }

    int load() {
      return waiting.size() + sent;
    }

    double due() {
      if (sent > 0 || waiting.isEmpty()) {
        return Double.POSITIVE_INFINITY;
      }
      return waiting.size() >= rule.size() ? 0 : waiting.getFirst().arrival() + rule.delay();
    }

    void sendIfDue(double now) {
      if (due() <= now) {
        List<Request> batch = new ArrayList<>();
        while (!waiting.isEmpty() && batch.size() < rule.size()) {
          batch.add(waiting.remove());
        }
        sent = batch.size();
        cluster.send(Request.batchOf(batch), pod, time -> sent = 0);
      }
    }
  }
}
