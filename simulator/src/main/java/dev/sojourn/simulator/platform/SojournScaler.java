package dev.sojourn.simulator.platform;

import dev.sojourn.autoscaler.control.ControlLoop;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.simulator.cluster.Scaler;

/** Gives the production control loop its beat: a decision after each of the gateway's reports. */
final class SojournScaler implements Scaler {
  private static final String GATEWAY = "simulated";

  private final GatewayRouter gateway;
  private final ControlLoop loop;

  SojournScaler(GatewayRouter gateway, ControlLoop loop) {
    this.gateway = gateway;
    this.loop = loop;
  }

  @Override
  public void everySecond(int second) {
    if (second > 0) {
      loop.observe(gateway.report(second), second);
      loop.decide(second);
    }
  }

  @Override
  public void requestArrived(double now) {
    if (gateway.reportDue()) {
      LoadReport early = gateway.report(now);
      loop.activate(GATEWAY, early, now);
      loop.observe(early, now);
      loop.decide(now);
    }
  }

  @Override
  public void podStarted(double seconds) {
    loop.podStarted(seconds);
  }
}
