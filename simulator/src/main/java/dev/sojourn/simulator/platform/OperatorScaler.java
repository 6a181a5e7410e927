package dev.sojourn.simulator.platform;

import dev.sojourn.autoscaler.Decision;
import dev.sojourn.autoscaler.control.Autoscaler;
import dev.sojourn.simulator.cluster.Cluster;
import dev.sojourn.simulator.cluster.Pod;
import dev.sojourn.simulator.cluster.Scaler;
import java.util.function.ObjDoubleConsumer;

/** The operator's loop: a report goes to the production autoscaler, and its decision is applied. */
final class OperatorScaler implements Scaler {
  private final Cluster cluster;
  private final GatewayRouter gateway;
  private final Autoscaler autoscaler;
  private final ObjDoubleConsumer<Decision> observer;

  OperatorScaler(
      Cluster cluster,
      GatewayRouter gateway,
      Autoscaler autoscaler,
      ObjDoubleConsumer<Decision> observer) {
    this.cluster = cluster;
    this.gateway = gateway;
    this.autoscaler = autoscaler;
    this.observer = observer;
  }

  @Override
  public void everySecond(int second) {
    if (second > 0) {
      reportAndDecide(second);
    }
  }

  @Override
  public void requestArrived(double now) {
    if (gateway.reportDue()) {
      reportAndDecide(now);
    }
  }

  @Override
  public void podStarted(double seconds) {
    autoscaler.observePodStart(seconds);
  }

  private void reportAndDecide(double now) {
    autoscaler.observe(gateway.report(now), now);
    Decision decision = autoscaler.decide(now, cluster.ordered(), cluster.ready().size());
    observer.accept(decision, now);
    gateway.limit(decision.concurrencyLimit(), decision.streamSlots(), now);
    cluster.scaleTo(decision.replicas(), Pod.IDLEST_FIRST);
  }
}
