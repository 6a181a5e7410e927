package dev.sojourn.simulator.platform;

import dev.sojourn.autoscaler.control.ControlLoopContract;
import dev.sojourn.autoscaler.control.DecisionListener;
import dev.sojourn.autoscaler.control.InMemoryProfileStore;
import dev.sojourn.autoscaler.control.PodLimits;
import dev.sojourn.autoscaler.control.ProfileStore;
import dev.sojourn.autoscaler.control.ScaleTarget;
import dev.sojourn.simulator.Scenarios;
import dev.sojourn.simulator.arrival.RateSeries;
import dev.sojourn.simulator.cluster.Scenario;
import dev.sojourn.simulator.cluster.SteppedCluster;

class SimulatedTargetTest extends ControlLoopContract {
  private final Scenario scenario =
      Scenarios.webFunction(RateSeries.steady(1, 1000), 0).withInitialPods(0);
  private final SteppedCluster simulated = new SteppedCluster(scenario, SojournPolicy.of(scenario));
  private final ProfileStore store = new InMemoryProfileStore();
  private PodLimits limits;
  private String reason;
  private final ScaleTarget target =
      new SimulatedTarget(simulated.cluster(), (given, time) -> limits = given);

  @Override
  protected ScaleTarget target() {
    return target;
  }

  @Override
  protected ProfileStore store() {
    return store;
  }

  @Override
  protected DecisionListener listener() {
    return (desired, time) -> reason = desired.reason();
  }

  @Override
  protected void settle() {
    simulated.runUntil(now);
  }

  @Override
  protected void makeAllReady() {
    now += Scenarios.FIVE_SECONDS.mean();
    settle();
  }

  @Override
  protected PodLimits limitsAtTheGateway() {
    return limits;
  }

  @Override
  protected String reasonShown() {
    return reason;
  }

  @Override
  protected ProfileStore reopenStore() {
    return store;
  }
}
