package dev.sojourn.simulator.platform;

import dev.sojourn.autoscaler.control.ControlLoop;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.simulator.cluster.Pod;
import dev.sojourn.simulator.cluster.Scaler;
import java.util.function.Supplier;

/** Gives the production control loop its beat: a decision after each of the gateway's reports. */
final class SojournScaler implements Scaler {
  private static final String GATEWAY = "simulated";

  private final GatewayRouter gateway;
  private final Supplier<ControlLoop> loop;
  private final Runnable afterSecond;

  SojournScaler(GatewayRouter gateway, ControlLoop loop) {
    this(gateway, () -> loop, () -> {});
  }

  /** For a loop that may be replaced during the run. */
  SojournScaler(GatewayRouter gateway, Supplier<ControlLoop> loop, Runnable afterSecond) {
    this.gateway = gateway;
    this.loop = loop;
    this.afterSecond = afterSecond;
  }

  @Override
  public void everySecond(int second) {
    if (second > 0) {
      loop.get().observe(gateway.report(second), second);
      loop.get().decide(second);
      afterSecond.run();
    }
  }

  @Override
  public void requestArrived(double now) {
    if (gateway.reportDue()) {
      LoadReport early = gateway.report(now);
      loop.get().activate(GATEWAY, early, now);
      loop.get().observe(early, now);
      loop.get().decide(now);
    }
  }

  @Override
  public void podStarted(Pod pod, double seconds) {
    loop.get().podStarted(pod.revision(), seconds);
  }
}
