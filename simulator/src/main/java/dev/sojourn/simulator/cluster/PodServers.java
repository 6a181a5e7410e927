package dev.sojourn.simulator.cluster;

import static java.util.Objects.requireNonNull;

import dev.sojourn.queueing.distribution.Distribution;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.random.RandomGenerator;

/**
 * What the pods' processes do with the requests that they are sent.
 *
 * <pre>
 * sent ─> a worker ─> the upload ─┬─> (head) ─> work ─> (database) ─> (stream) ─> answered
 *                                 ├─> a fault's delay ──────────────────────────> answered
 *                                 └─> hung
 * </pre>
 *
 * Only the work takes a core. A request counts as held in every stage, and can be dropped in any.
 */
final class PodServers {
  /** The changes to a pod's life that its requests bring about. */
  interface Lifecycle {
    /** The pod has let go of a request, and its sender has been told. */
    void released(Pod pod);

    void died(Pod pod);
  }

  private final PodModel model;
  private final RequestLog log;
  private final Timers timers;
  private final DoubleSupplier clock;
  private final RandomGenerator workRandom;
  private final RandomGenerator faultRandom;
  private final Lifecycle lifecycle;
  private final BusyPods computing = new BusyPods();
  private int occupied;
  private double nextQuery;

  PodServers(
      PodModel model,
      RequestLog log,
      Timers timers,
      DoubleSupplier clock,
      RandomGenerator workRandom,
      RandomGenerator faultRandom,
      Lifecycle lifecycle) {
    this.model = model;
    this.log = log;
    this.timers = timers;
    this.clock = clock;
    this.workRandom = workRandom;
    this.faultRandom = faultRandom;
    this.lifecycle = lifecycle;
  }

  /** How many pods hold a request. */
  int occupied() {
    return occupied;
  }

  /** When {@link #completeNext} is due, or positive infinity. */
  double nextCompletion() {
    return computing.nextCompletion();
  }

  void accept(Request request, Pod pod) {
    Distribution coldTime = pod.used ? null : model.coldTime();
    request.work =
        coldTime == null
            ? request.kind().work().sample(request.size(), workRandom)
            : coldTime.sample(workRandom);
    if (!model.faults().isEmpty()) {
      applyFaults(request, pod);
    }
    occupied += pod.inFlight() == 0 ? 1 : 0;
    pod.hold(request, now());
    if (request.fault instanceof Fault.Death) {
      at(now(), request, () -> lifecycle.died(pod));
      return;
    }
    if (request.uploadedAt() > now()) {
      at(request.uploadedAt(), request, () -> request.listener.uploaded(now()));
    }
    if (model.workers() == 0 || pod.busyWorkers < model.workers()) {
      assignWorker(request, pod);
    } else {
      pod.backlog.add(request);
    }
  }

  private void applyFaults(Request request, Pod pod) {
    for (Fault fault : model.faults()) {
      if (!(fault.effect() instanceof Fault.NeverReady) && fault.applies(pod, now(), faultRandom)) {
        if (fault.effect() instanceof Fault.Slowdown slowdown) {
          request.work *= slowdown.factor();
        } else if (request.fault == null) {
          request.fault = fault.effect();
        }
      }
    }
  }

  private void assignWorker(Request request, Pod pod) {
    request.hasWorker = true;
    pod.busyWorkers++;
    if (request.uploadedAt() > now()) {
      at(request.uploadedAt(), request, () -> begin(request, pod));
    } else {
      begin(request, pod);
    }
  }

  private void begin(Request request, Pod pod) {
    if (request.fault instanceof Fault.Answer answer) {
      request.status = answer.status();
      at(now() + answer.delay(), request, () -> finish(request, pod));
    } else if (request.fault == null) {
      if (request.kind().response().headFirst()) {
        at(now(), request, () -> sendHead(request));
      }
      pod.beginWork(request, now());
      computing.update(pod);
    }
  }

  private void sendHead(Request request) {
    if (!request.responding) {
      request.responding = true;
      request.listener.head(now());
    }
  }

  /** Ends the work that is next to end. */
  void completeNext() {
    Pod pod = computing.first();
    Request request = pod.nextToFinish();
    pod.endWork(request, now());
    computing.update(pod);
    Database database = model.database();
    if (database == null) {
      sendBody(request, pod);
    } else {
      double begins = Math.max(now(), nextQuery);
      nextQuery = begins + 1 / database.rate();
      at(begins + database.queryTime(), request, () -> sendBody(request, pod));
    }
  }

  private void sendBody(Request request, Pod pod) {
    Distribution streamTime = request.kind().response().streamTime();
    if (streamTime == null) {
      finish(request, pod);
    } else {
      log.firstByte(request, pod, now());
      at(now() + streamTime.sample(workRandom), request, () -> finish(request, pod));
      sendHead(request);
      request.listener.firstByte(now());
    }
  }

  private void finish(Request request, Pod pod) {
    release(request, pod);
    log.answered(request, pod, now());
    request.listener.ended(now());
    lifecycle.released(pod);
  }

  /** Makes the pod that holds the request forget it. */
  void drop(Request request) {
    Pod pod = requireNonNull(request.pod);
    release(request, pod);
    lifecycle.released(pod);
  }

  /** Fails all that the pod holds. */
  void breakOff(Pod pod) {
    List<Request> held = pod.held();
    pod.backlog.clear();
    for (Request request : held) {
      release(request, pod);
      log.failed(request);
    }
    held.forEach(request -> request.listener.brokeOff(now()));
  }

  private void release(Request request, Pod pod) {
    if (pod.endWork(request, now())) {
      computing.update(pod);
    }
    pod.release(request, now());
    occupied -= pod.inFlight() == 0 ? 1 : 0;
    if (!request.hasWorker) {
      pod.backlog.remove(request);
      return;
    }
    pod.busyWorkers--;
    if (!pod.backlog.isEmpty()) {
      assignWorker(pod.backlog.remove(), pod);
    }
  }

  /** Takes the request's next step at that time, unless it has been dropped by then. */
  private void at(double time, Request request, Runnable step) {
    timers.at(
        time,
        () -> {
          if (request.pod != null) {
            step.run();
          }
        });
  }

  private double now() {
    return clock.getAsDouble();
  }
}
