package dev.sojourn.simulator.platform;

import static java.util.Objects.requireNonNull;

import dev.sojourn.autoscaler.control.PodLimits;
import dev.sojourn.dispatch.Carrier;
import dev.sojourn.dispatch.DispatchSettings;
import dev.sojourn.dispatch.Dispatcher;
import dev.sojourn.dispatch.Ticket;
import dev.sojourn.dispatch.limits.QueueBudget;
import dev.sojourn.dispatch.pods.Split;
import dev.sojourn.reports.Answer;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.Refusal;
import dev.sojourn.simulator.cluster.Cluster;
import dev.sojourn.simulator.cluster.Pod;
import dev.sojourn.simulator.cluster.Request;
import dev.sojourn.simulator.cluster.ResponseListener;
import dev.sojourn.simulator.cluster.Router;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One gateway with no delay of its own. It carries out what the production dispatcher decides, and
 * tells it what the real gateway would see on the wire, and no more.
 */
final class GatewayRouter implements Router, Carrier<GatewayRouter.Call, Pod> {
  /** Every request has one row, and may share a batch with any other. */
  private static final String ONE_MODEL = "model";

  /** After how long the real gateway takes an upload for a slow one. */
  private static final double SLOW_CALLER_SECONDS = 0.05;

  private final Cluster cluster;
  private final Dispatcher<Call, Pod> dispatcher;
  private final Map<Pod, dev.sojourn.dispatch.pods.Pod<Pod>> endpoints = new HashMap<>();

  /** By pod, the requests whose callers have been told of the timeout while it works on. */
  private final Map<Pod, Integer> overdue = new HashMap<>();

  private final List<Consumer<LoadReport>> subscribers = new ArrayList<>();
  private DispatchSettings settings;

  /** A caller's request, with the forwarding that last carried it. */
  static final class Call {
    private final Request request;
    private @Nullable Forwarding carriedBy;

    private Call(Request request) {
      this.request = request;
    }
  }

  GatewayRouter(Cluster cluster, DispatchSettings settings) {
    this.cluster = cluster;
    this.settings = settings;
    dispatcher = new Dispatcher<>(settings, QueueBudget.unlimited(), this, 0);
  }

  void subscribe(Consumer<LoadReport> subscriber) {
    subscribers.add(subscriber);
  }

  boolean reportDue() {
    return dispatcher.reportDue();
  }

  LoadReport report(double now) {
    LoadReport report = dispatcher.report(now);
    subscribers.forEach(subscriber -> subscriber.accept(report));
    return report;
  }

  void split(Split split, double now) {
    settings = settings.withSplit(split);
    dispatcher.configure(settings, now);
  }

  void limit(PodLimits limits, double now) {
    int concurrency = limits.concurrency();
    int streamSlots = limits.streamSlots();
    if (concurrency != settings.concurrencyLimit() || streamSlots != settings.streamSlots()) {
      settings = settings.withConcurrencyLimit(concurrency).withStreamSlots(streamSlots);
      dispatcher.configure(settings, now);
    }
  }

  @Override
  public void arrive(Request request, double now) {
    Call call = new Call(request);
    String requestClass = request.kind().requestClass();
    if (settings.batching() == null) {
      dispatcher.arrive(call, 0, Dispatcher.NO_ZONE, requestClass, now);
    } else {
      dispatcher.arriveBatchable(call, 0, ONE_MODEL, 1, Dispatcher.NO_ZONE, requestClass, now);
    }
  }

  @Override
  public void podReady(Pod pod, double now) {
    var known = endpoints.get(pod);
    if (known == null) {
      endpoints.put(
          pod, dispatcher.addPod(pod.name(), pod, Dispatcher.NO_ZONE, pod.revision(), 0, now));
    } else {
      dispatcher.resumePod(known, now);
    }
  }

  @Override
  public void podDraining(Pod pod, double now) {
    dispatcher.drainPod(requireNonNull(endpoints.get(pod)));
  }

  /** A pod that restarts keeps its name and address, so the gateway only passes it over. */
  @Override
  public void podDied(Pod pod, double now) {
    podDraining(pod, now);
  }

  @Override
  public void podStopped(Pod pod, double now) {
    dispatcher.removePod(requireNonNull(endpoints.remove(pod)));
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
  public void send(Ticket<Call, Pod> ticket, Pod pod) {
    if (pod.isUp()) {
      new Forwarding(ticket).send(pod);
    } else {
      // The pod has died, and this is how the gateway finds out.
      dispatcher.drainPod(requireNonNull(ticket.pod()));
      dispatcher.retry(ticket, cluster.now());
    }
  }

  @Override
  public void refuse(Ticket<Call, Pod> ticket, Refusal cause) {
    Call call = ticket.request();
    cluster.fail(call.request);
    if (call.carriedBy != null && call.carriedBy.ticket.ended()) {
      call.carriedBy.becomeOverdue();
    }
  }

  /** A request or a batch at its pod. */
  private final class Forwarding implements ResponseListener {
    private final Ticket<Call, Pod> ticket;
    private final Request request;
    private final double sentAt = cluster.now();
    private boolean holdsOverdueSlot;

    Forwarding(Ticket<Call, Pod> ticket) {
      this.ticket = ticket;
      List<Ticket<Call, Pod>> batch = ticket.batch();
      if (batch.isEmpty()) {
        ticket.request().carriedBy = this;
        request = ticket.request().request;
      } else {
        batch.forEach(member -> member.request().carriedBy = this);
        request = Request.batchOf(batch.stream().map(member -> member.request().request).toList());
      }
    }

    void send(Pod pod) {
      cluster.send(request, pod, this);
      if (request.uploadedAt() > sentAt) {
        double noticed = Math.max(sentAt, request.arrival() + SLOW_CALLER_SECONDS);
        if (noticed < request.uploadedAt()) {
          cluster.at(noticed, () -> dispatcher.awaitCaller(ticket, request.arrival(), noticed));
        }
      }
    }

    @Override
    public void uploaded(double now) {
      dispatcher.resume(ticket, now);
    }

    @Override
    public void head(double now) {
      dispatcher.respond(ticket, request.kind().response().isStream(), now);
    }

    @Override
    public void firstByte(double now) {
      dispatcher.firstByte(ticket, now);
    }

    @Override
    public void ended(double now) {
      dispatcher.complete(ticket, Answer.ofHttp(request.status().code()), now);
      releaseOverdueSlot();
    }

    @Override
    public void brokeOff(double now) {
      dispatcher.breakOff(ticket, now);
      releaseOverdueSlot();
    }

    /**
     * No caller waits any more, but the pod works on. As in the real gateway, the request keeps its
     * slot until the pod answers, or until the timeout has passed since the pod had all of it.
     */
    void becomeOverdue() {
      holdsOverdueSlot = true;
      countOverdue(1);
      double givenUp = Math.max(sentAt, request.uploadedAt()) + settings.timeout();
      cluster.at(Math.max(givenUp, cluster.now()), this::giveUp);
    }

    private void giveUp() {
      if (holdsOverdueSlot) {
        cluster.refuse(request);
        releaseOverdueSlot();
      }
    }

    private void releaseOverdueSlot() {
      if (holdsOverdueSlot) {
        holdsOverdueSlot = false;
        countOverdue(-1);
      }
    }

    private void countOverdue(int more) {
      var endpoint = requireNonNull(ticket.pod());
      Integer count = overdue.merge(endpoint.target(), more, (a, b) -> a + b == 0 ? null : a + b);
      dispatcher.holdElsewhere(endpoint, 0, count == null ? 0 : count, cluster.now());
    }
  }
}
