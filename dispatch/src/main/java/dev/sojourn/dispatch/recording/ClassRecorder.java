package dev.sojourn.dispatch.recording;

import dev.sojourn.dispatch.pods.Pod;
import dev.sojourn.dispatch.pods.UsualSpeed;
import dev.sojourn.dispatch.queue.TimeNeeded;
import dev.sojourn.reports.ClassLoad;
import dev.sojourn.reports.Service;

/** One request class: its objective, its usual speed, and its part of the next report. */
public final class ClassRecorder {
  /** Seconds over which the rate of arrivals fades. */
  private static final double RATE_MEMORY = 3;

  /** However much its times vary, a request may wait for this share of what the mean leaves. */
  private static final double LEAST_SLACK = 0.25;

  public final int index;
  public final OutcomeRecorder outcomes = new OutcomeRecorder();
  private final ServiceRecorder service = new ServiceRecorder();
  private final ServiceRecorder candidateService = new ServiceRecorder();
  public final TimeNeeded timeNeeded = new TimeNeeded();
  private UsualSpeed usual = new UsualSpeed();
  private UsualSpeed candidateUsual = new UsualSpeed();
  private String name = "";
  private double sloLatency;
  private double deadline;
  private long arrivals;
  private double arrivalRate;

  ClassRecorder(int index) {
    this.index = index;
  }

  public void configure(String newName, double latency, double timeout) {
    if (!newName.equals(name)) {
      usual = new UsualSpeed();
      candidateUsual = new UsualSpeed();
      timeNeeded.forget();
    }
    name = newName;
    sloLatency = latency;
    deadline = Math.min(latency, timeout);
  }

  public String name() {
    return name;
  }

  public double sloLatency() {
    return sloLatency;
  }

  /** That of the stable template. */
  public UsualSpeed usual() {
    return usual;
  }

  /**
   * What is usual for a pod's template. A candidate is taken to be like the stable one at first.
   */
  public UsualSpeed usual(Pod<?> pod) {
    return pod.isStable() || !candidateUsual.isKnown() ? usual : candidateUsual;
  }

  public ServiceRecorder service(Pod<?> pod) {
    return pod.isStable() ? service : candidateService;
  }

  /** Takes the time and the share of a request that a typical pod has served. */
  public void served(Pod<?> pod, double seconds, double share) {
    service(pod).served(seconds, share);
    (pod.isStable() ? usual : candidateUsual).add(seconds, share);
  }

  void candidateChanged(boolean promoted) {
    usual = promoted && candidateUsual.isKnown() ? candidateUsual : usual;
    candidateUsual = new UsualSpeed();
  }

  Service drainCandidate() {
    return candidateService.drain();
  }

  /** Seconds that a request can wait and still be on time; negative if it never is. */
  public double slack() {
    return usual.isKnown()
        ? Math.max(deadline - usual.atMost(), LEAST_SLACK * (deadline - usual.seconds()))
        : deadline;
  }

  /** Requests a second, as of the last report. */
  public double arrivalRate() {
    return arrivalRate;
  }

  public void arrived() {
    arrivals++;
  }

  ClassLoad drain(double interval) {
    arrivalRate += ((double) arrivals - arrivalRate * interval) / Math.max(RATE_MEMORY, interval);
    ClassLoad load = new ClassLoad(name, arrivals, outcomes.drain(), service.drain());
    arrivals = 0;
    return load;
  }
}
