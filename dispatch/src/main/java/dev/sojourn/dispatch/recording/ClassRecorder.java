package dev.sojourn.dispatch.recording;

import dev.sojourn.dispatch.pods.UsualSpeed;
import dev.sojourn.reports.ClassLoad;

/** One request class: its objective, its usual speed, and its part of the next report. */
public final class ClassRecorder {
  public final int index;
  public final OutcomeRecorder outcomes = new OutcomeRecorder();
  public final ServiceRecorder service = new ServiceRecorder();
  private UsualSpeed usual = new UsualSpeed();
  private String name = "";
  private double sloLatency;
  private long arrivals;

  ClassRecorder(int index) {
    this.index = index;
  }

  public void configure(String newName, double latency) {
    usual = newName.equals(name) ? usual : new UsualSpeed();
    name = newName;
    sloLatency = latency;
  }

  public String name() {
    return name;
  }

  public double sloLatency() {
    return sloLatency;
  }

  public UsualSpeed usual() {
    return usual;
  }

  public void arrived() {
    arrivals++;
  }

  public ClassLoad drain() {
    ClassLoad load = new ClassLoad(name, arrivals, outcomes.drain(), service.drain());
    arrivals = 0;
    return load;
  }
}
