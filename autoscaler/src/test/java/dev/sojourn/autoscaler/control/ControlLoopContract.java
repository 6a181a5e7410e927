package dev.sojourn.autoscaler.control;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.autoscaler.Decision;
import dev.sojourn.autoscaler.Profile;
import dev.sojourn.autoscaler.ScalingMode;
import dev.sojourn.autoscaler.ScalingSettings;
import dev.sojourn.autoscaler.control.ScaleTarget.Replica;
import dev.sojourn.autoscaler.forecast.RecurringPeaks;
import dev.sojourn.reports.Arrivals;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.Occupancy;
import dev.sojourn.reports.PodHealth;
import dev.sojourn.reports.PodLoad;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What the control loop must achieve through any host's ports. Each host's test inherits it. */
public abstract class ControlLoopContract {
  protected static final PodHealth HUNG =
      new PodHealth(false, PodHealth.Fault.HUNG, 45, true, null);
  protected static final PodHealth WARMING = new PodHealth(true, null, 0, false, null);
  protected static final ScalingSettings SETTINGS = ScalingSettings.forSlo(0.3, 0.95);
  protected static final Profile PROFILE = new Profile(1, 0.1, 0.5, 2, 0, 4, 600);
  protected static final WallClock CLOCK = WallClock.startingAt(Instant.EPOCH);

  protected double now;
  protected ControlLoop loop;

  protected abstract ScaleTarget target();

  protected abstract ProfileStore store();

  protected abstract DecisionListener listener();

  /** Lets the host carry out its orders. New pods do not become ready. */
  protected abstract void settle();

  protected abstract void makeAllReady();

  protected abstract PodLimits limitsAtTheGateway();

  protected abstract String reasonShown();

  /** The store as the host's next loop for the same function would find it. */
  protected abstract ProfileStore reopenStore();

  @Test
  void orderedPodsCountAtOnceAndAsReadyOnlyWhenTheyAre() {
    start(1, 0);

    decideOn(3);
    assertThat(target().ordered()).isEqualTo(3);
    assertThat(target().ready()).isEqualTo(1);
    assertThat(target().replicas()).extracting(Replica::ready).containsExactly(true, false, false);

    makeAllReady();
    assertThat(target().ready()).isEqualTo(3);
  }

  @Test
  void aHungPodGoesFirstThoughItLooksBusiest() {
    List<String> pods = start(3, 0);

    decideOn(2, idle(pods.get(0), 9), load(pods.get(1), 8, HUNG), idle(pods.get(2), 1));

    assertThat(names()).containsExactly(pods.get(0), pods.get(2));
  }

  @Test
  void thenGoThoseThatStartThoseThatWarmUpAndTheIdlest() {
    List<String> pods = start(4, 1);
    PodLoad[] loads = {
      load(pods.get(0), 2, WARMING),
      idle(pods.get(1), 9),
      load(pods.get(2), 1, PodHealth.HEALTHY),
      idle(pods.get(3), 1)
    };

    decideOn(4, loads);
    assertThat(names()).isEqualTo(pods.subList(0, 4));
    decideOn(3, loads);
    assertThat(names()).isEqualTo(pods.subList(1, 4));
    decideOn(2, loads);
    assertThat(names()).isEqualTo(pods.subList(2, 4));
    decideOn(1, loads);
    assertThat(names()).containsExactly(pods.get(2));
  }

  @Test
  void aWaitingRequestGetsAPodBeforeTheNextDecisionWhichKeepsIt() {
    start(0, 0);

    loop.activate("gateway", report(1), now);
    settle();
    assertThat(target().replicas()).hasSize(1);

    carryOut(0, 0, null);
    assertThat(target().replicas()).hasSize(1);
  }

  @Test
  void aReplacedPodGoesAndAnotherStarts() {
    List<String> pods = start(2, 0);
    observe(load(pods.get(0), 8, HUNG), idle(pods.get(1), 1));

    carryOut(2, 0, pods.get(0));

    assertThat(target().ordered()).isEqualTo(2);
    assertThat(target().ready()).isEqualTo(1);
    assertThat(names()).hasSize(2).contains(pods.get(1)).doesNotContain(pods.get(0));
  }

  @Test
  void aScaleDownThatRemovesTheOutlierReplacesNothing() {
    List<String> pods = start(2, 0);
    observe(load(pods.get(0), 8, HUNG), idle(pods.get(1), 1));

    carryOut(1, 0, pods.get(0));
    carryOut(1, 0, null);

    assertThat(names()).containsExactly(pods.get(1));
  }

  @Test
  void aPodThatIsNotAReplicaIsNotReplaced() {
    List<String> pods = start(1, 0);
    observe(load("stranger", 8, HUNG), idle(pods.get(0), 1));

    carryOut(1, 0, "stranger");

    assertThat(names()).isEqualTo(pods);
  }

  @ParameterizedTest
  @EnumSource(names = {"PAUSED", "RECOMMEND_ONLY"})
  void noPodIsTouchedUntilTheLoopIsActiveAgain(Constraints.Mode mode) {
    List<String> pods = start(2, 0);
    loop.constrain(new Constraints(mode, 0, ""));
    loop.configure(SETTINGS.withMode(new ScalingMode.PerRequest()), "first");
    observe(load(pods.get(0), 8, HUNG), idle(pods.get(1), 1));

    loop.activate("gateway", report(5), now);
    carryOut(2, 0, pods.get(0));
    carryOut(1, 0, null);
    carryOut(3, 0, null);
    assertThat(names()).isEqualTo(pods);

    loop.constrain(Constraints.NONE);
    carryOut(2, 0, null);
    assertThat(names()).hasSize(2).doesNotContain(pods.get(0));
  }

  @Test
  void theGatewayGetsEachNewLimit() {
    start(1, 0);
    loop.configure(SETTINGS.withConcurrency(7), "first");

    loop.decide(++now);
    settle();
    assertThat(limitsAtTheGateway()).isEqualTo(new PodLimits(7, 0));

    carryOut(1, 40, null);
    assertThat(limitsAtTheGateway()).isEqualTo(new PodLimits(7, 40));
  }

  @Test
  void theReasonIsShown() {
    start(1, 0);

    decideOn(2);

    assertThat(reasonShown()).contains("minReplicas is 2");
  }

  @Test
  void aProfileIsKeptWithItsRevisionAndTheNextLoopResumesFromIt() {
    start(1, 0);
    assertThat(store().load()).isEmpty();
    assertThat(loop.desired().decision().leastLatency()).isNull();
    var entry =
        new ProfileStore.Entry(
            PROFILE, "first", RecurringPeaks.parse("v1 default\nday 600 2 28 180 12 5 6"));
    store().save(entry);
    settle();

    ProfileStore reopened = reopenStore();
    var next = new ControlLoop(SETTINGS, "first", target(), reopened, listener(), CLOCK, now);

    assertThat(reopened.load()).contains(entry);
    assertThat(next.desired().decision().leastLatency()).isBetween(0.1, 0.3);
  }

  /** Makes the loop, over these pods. Gives their names, the ready ones first. */
  protected final List<String> start(int ready, int starting) {
    target().scale(ready, names(), now);
    loop = new ControlLoop(SETTINGS, "first", target(), store(), listener(), CLOCK, now);
    listener().decided(loop.desired(), now);
    settle();
    makeAllReady();
    target().scale(ready + starting, List.of(), now);
    settle();
    return names();
  }

  /** Has the real autoscaler decide, with bounds that leave it one count. */
  protected final void decideOn(int count, PodLoad... loads) {
    loop.configure(SETTINGS.withReplicas(count, count), "first");
    observe(loads);
    loop.decide(now);
    settle();
  }

  /** A second later, has the loop carry out a decision that is made by hand. */
  protected final void carryOut(int count, int streamSlots, @Nullable String replace) {
    Decision last = loop.desired().decision();
    loop.carryOut(
        new Decision(
            count,
            last.reason(),
            last.rate(),
            last.concurrencyLimit(),
            streamSlots,
            last.observedLatency(),
            last.prediction(),
            last.sloAttainable(),
            last.leastLatency(),
            last.keepWarm(),
            last.compliance(),
            replace),
        target().ordered(),
        ++now);
    settle();
  }

  protected final void observe(PodLoad... loads) {
    loop.observe(report(0, loads), ++now);
  }

  protected final List<String> names() {
    return target().replicas().stream().map(Replica::name).toList();
  }

  protected static PodLoad load(String pod, int inFlight, PodHealth health) {
    return new PodLoad(pod, inFlight, 0, false, 0, 0, 1, 1, health);
  }

  protected static PodLoad idle(String pod, double seconds) {
    return new PodLoad(pod, 0, seconds, false, 0, 0, 0);
  }

  private static LoadReport report(int waiting, PodLoad... loads) {
    int inFlight = Arrays.stream(loads).mapToInt(PodLoad::inFlight).sum();
    LoadReport idle = LoadReport.idle(1);
    return new LoadReport(
        1,
        new Arrivals(waiting, 0, List.of(waiting)),
        new Occupancy(inFlight, waiting, 0, inFlight + waiting, inFlight, waiting),
        idle.outcomes(),
        idle.service(),
        idle.batches(),
        List.of(loads));
  }
}
