package dev.sojourn.autoscaler.control;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.autoscaler.ScalingMode;
import dev.sojourn.reports.PodHealth;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** The contract on a host in memory, and what only such a host can show exactly. */
class ControlLoopTest extends ControlLoopContract implements ScaleTarget {
  private final List<Replica> pods = new ArrayList<>();
  private final List<Double> attempts = new ArrayList<>();
  private final ProfileStore store = new InMemoryProfileStore();
  private int created;
  private boolean refusing;
  private PodLimits limits;
  private DesiredScale shown;

  @Test
  void aRefusedReplacementIsTriedAgainLessAndLessOften() {
    String pod = start(1, 0).get(0);
    refusing = true;
    observe(load(pod, 8, HUNG));

    carryOut(1, 0, pod);
    double first = now;
    hold(1, 1000);

    assertThat(attempts)
        .map(time -> (int) (time - first))
        .containsExactly(0, 10, 30, 70, 150, 310, 610, 910);
  }

  @Test
  void aPodThatRecoversMeanwhileStays() {
    String pod = start(1, 0).get(0);
    refusing = true;
    observe(load(pod, 8, HUNG));
    carryOut(1, 0, pod);
    refusing = false;

    observe(load(pod, 1, PodHealth.HEALTHY));
    hold(1, 100);

    assertThat(names()).containsExactly(pod);
  }

  @Test
  void podsThatWereHeldBackAreReplacedOneByOne() {
    List<String> bad = start(2, 0);
    loop.constrain(new Constraints(Constraints.Mode.PAUSED, 0, ""));
    observe(load(bad.get(0), 8, HUNG), load(bad.get(1), 8, HUNG));
    bad.forEach(pod -> carryOut(2, 0, pod));

    loop.constrain(Constraints.NONE);
    hold(2, 100);

    assertThat(names()).doesNotContainAnyElementsOf(bad);
    assertThat(attempts.get(1) - attempts.get(0)).isEqualTo(5);
  }

  @Test
  void anOutlierGoesEvenBeforeAStartingPod() {
    List<String> all = start(2, 1);

    decideOn(2, load(all.get(0), 8, HUNG), idle(all.get(1), 9));

    assertThat(names()).isEqualTo(all.subList(1, 3));
  }

  @Test
  void perRequestRemovesTheExpiredPodAndNotANewOneInUse() {
    List<String> all = start(2, 0);
    loop.configure(SETTINGS.withMode(new ScalingMode.PerRequest()).withKeepWarm(20), "first");

    observe(idle(all.get(0), 21), load(all.get(1), 1, WARMING));
    loop.decide(now);

    assertThat(names()).containsExactly(all.get(1));
  }

  @Test
  void aFloorIsKeptAndExplained() {
    start(3, 0);
    loop.constrain(new Constraints(Constraints.Mode.ACTIVE, 2, "Keeping two"));

    decideOn(1);

    assertThat(names()).hasSize(2);
    assertThat(shown.reason()).startsWith("Keeping two; otherwise 1. ");
  }

  @Test
  void aDecisionSavesTheProfile() {
    var saved = new ArrayList<ProfileStore.Entry>();
    store.save(new ProfileStore.Entry(PROFILE, "first"));
    ProfileStore watched =
        new ProfileStore() {
          @Override
          public Optional<Entry> load() {
            return store.load();
          }

          @Override
          public void save(Entry entry) {
            saved.add(entry);
          }
        };

    new ControlLoop(SETTINGS, "first", this, watched, listener(), CLOCK, now).decide(++now);

    assertThat(saved).extracting(ProfileStore.Entry::revision).containsExactly("first");
  }

  private void hold(int count, int seconds) {
    for (int i = 0; i < seconds; i++) {
      carryOut(count, 0, null);
    }
  }

  @Override
  public int ordered() {
    return pods.size();
  }

  @Override
  public int ready() {
    return (int) pods.stream().filter(Replica::ready).count();
  }

  @Override
  public List<Replica> replicas() {
    return List.copyOf(pods);
  }

  @Override
  public void scale(int count, List<String> removalOrder, double time) {
    List<String> going = removalOrder.subList(0, Math.max(0, pods.size() - count));
    pods.removeIf(pod -> going.contains(pod.name()));
    while (pods.size() < count) {
      pods.add(new Replica("pod-" + ++created, false));
    }
  }

  @Override
  public void replace(Replacement replacement, double time) {
    attempts.add(time);
    if (!refusing) {
      int count = pods.size();
      pods.removeIf(pod -> pod.name().equals(replacement.pod()));
      scale(count, List.of(), time);
    }
  }

  @Override
  public void limit(PodLimits newLimits, double time) {
    limits = newLimits;
  }

  @Override
  protected ScaleTarget target() {
    return this;
  }

  @Override
  protected ProfileStore store() {
    return store;
  }

  @Override
  protected DecisionListener listener() {
    return (desired, time) -> shown = desired;
  }

  @Override
  protected void settle() {}

  @Override
  protected void makeAllReady() {
    pods.replaceAll(pod -> new Replica(pod.name(), true));
  }

  @Override
  protected PodLimits limitsAtTheGateway() {
    return limits;
  }

  @Override
  protected String reasonShown() {
    return shown.reason();
  }

  @Override
  protected ProfileStore reopenStore() {
    return store;
  }
}
