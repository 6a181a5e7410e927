package dev.sojourn.simulator.platform;

import dev.sojourn.dispatch.Carrier;
import dev.sojourn.dispatch.DispatchSettings;
import dev.sojourn.dispatch.Dispatcher;
import dev.sojourn.dispatch.Ticket;
import dev.sojourn.dispatch.limits.QueueBudget;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.Refusal;
import dev.sojourn.simulator.cluster.Cluster;
import dev.sojourn.simulator.cluster.Pod;
import dev.sojourn.simulator.cluster.Request;
import dev.sojourn.simulator.cluster.Router;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** One gateway with no delay of its own: it carries out what the production dispatcher decides. */
final class GatewayRouter implements Router, Carrier<Request, Pod> {
  /** Every request has one row, and may share a batch with any other. */
  private static final String ONE_MODEL = "model";

  private final Cluster cluster;
  private final Dispatcher<Request, Pod> dispatcher;
  private final Map<Pod, dev.sojourn.dispatch.pods.Pod<Pod>> known = new HashMap<>();
  private DispatchSettings settings;

  GatewayRouter(Cluster cluster, DispatchSettings settings) {
    this.cluster = cluster;
    this.settings = settings;
    dispatcher = new Dispatcher<>(settings, QueueBudget.unlimited(), this, 0);
  }

  boolean reportDue() {
    return dispatcher.reportDue();
  }

  LoadReport report(double now) {
    return dispatcher.report(now);
  }

  void limitConcurrency(int limit, double now) {
    if (limit != settings.concurrencyLimit()) {
      settings = settings.withConcurrencyLimit(limit);
      dispatcher.configure(settings, now);
    }
  }

  @Override
  public void arrive(Request request, double now) {
    if (settings.batching() == null) {
      dispatcher.arrive(request, 0, now);
    } else {
      dispatcher.arriveBatchable(request, 0, ONE_MODEL, 1, now);
    }
  }

  @Override
  public void podReady(Pod pod, double now) {
    known.put(pod, dispatcher.addPod(pod.name(), pod, now));
  }

  @Override
  public void podDraining(Pod pod, double now) {
    dispatcher.drainPod(Objects.requireNonNull(known.get(pod)));
  }

  @Override
  public void podDied(Pod pod, double now) {
    podStopped(pod, now);
  }

  @Override
  public void podStopped(Pod pod, double now) {
    dispatcher.removePod(Objects.requireNonNull(known.remove(pod)));
  }

  @Override
  public double nextDeadline() {
    return dispatcher.nextDeadline();
  }

  @Override
  public void deadlineReached(double now) {
    dispatcher.tick(now);
  }

  @Override
  public void send(Ticket<Request, Pod> ticket, Pod pod) {
    List<Ticket<Request, Pod>> batch = ticket.batch();
    Request request =
        batch.isEmpty()
            ? ticket.request()
            : Request.batchOf(batch.stream().map(Ticket::request).toList());
    cluster.send(request, pod, time -> dispatcher.complete(ticket, time));
  }

  @Override
  public void refuse(Ticket<Request, Pod> ticket, Refusal cause) {
    cluster.refuse(ticket.request());
  }
}
