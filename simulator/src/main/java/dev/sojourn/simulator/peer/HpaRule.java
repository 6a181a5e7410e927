package dev.sojourn.simulator.peer;

import java.util.ArrayDeque;
import java.util.Deque;

/** One sync of a HorizontalPodAutoscaler (autoscaling/v2) on CPU, without a behavior block. */
final class HpaRule {
  private static final double TOLERANCE = 0.1;
  private static final double SCALE_DOWN_STABILISATION = 300;
  private static final int SCALE_UP_FACTOR = 2;
  private static final int SCALE_UP_MINIMUM = 4;

  private record Proposal(double time, int replicas) {}

  private final double target;
  private final Deque<Proposal> proposals = new ArrayDeque<>();

  HpaRule(double target, int initialReplicas) {
    this.target = target;
    proposals.add(new Proposal(0, initialReplicas));
  }

  /**
   * The replica count before the minimum and maximum apply.
   *
   * @param utilisation the mean over the {@code measured} pods; the other ones are unready
   */
  int wanted(double now, int current, int measured, double utilisation) {
    if (measured == 0) {
      return current;
    }
    proposals.removeIf(proposal -> now - proposal.time() >= SCALE_DOWN_STABILISATION);
    proposals.add(new Proposal(now, propose(current, measured, utilisation / target)));
    int highest = proposals.stream().mapToInt(Proposal::replicas).max().orElseThrow();
    return Math.min(highest, Math.max(SCALE_UP_FACTOR * current, SCALE_UP_MINIMUM));
  }

  private static int propose(int current, int measured, double ratio) {
    int wish = (int) Math.ceil(ratio * measured);
    if (measured == current || ratio <= 1) {
      return Math.abs(ratio - 1) <= TOLERANCE ? current : wish;
    }
    // On the way up, unready pods count as idle.
    return ratio * measured / current <= 1 + TOLERANCE ? current : wish;
  }
}
