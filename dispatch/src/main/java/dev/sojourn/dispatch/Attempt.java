package dev.sojourn.dispatch;

import dev.sojourn.dispatch.pods.Pod;

/** One sending of a request or a batch to a pod, and what it has had of that pod. */
final class Attempt<P> {
  final Pod<P> pod;
  final double sentAt;

  /** The pod's slots once it had this one. */
  final int slots;

  /** Whether the pod then held any stream. */
  final boolean besideStreams;

  /** Whether it shows the function's speed; see {@link Pod#isTypical}. */
  final boolean timed;

  /** The time for which the pod has worked on it, and its {@linkplain Pod#share share} of that. */
  private double seconds;

  private double share;
  private double spanStart = Double.NaN;
  private double shareAtSpanStart;
  private boolean overdue;

  /** Whether its time may owe more to where it was sent than to the pod's template. */
  final boolean disadvantaged;

  final boolean duringWarmUp;

  /** What {@link TemplateEvidence} has counted of it. */
  boolean answerTallied;

  boolean timeTallied;

  Attempt(Pod<P> pod, boolean disadvantaged, double now) {
    this.disadvantaged = disadvantaged;
    this.duringWarmUp = pod.mayBeWarmingUp(now);
    this.pod = pod;
    this.sentAt = now;
    this.slots = pod.slots() + 1;
    this.besideStreams = pod.inFlight() > pod.working();
    this.timed = pod.isTypical();
  }

  /** The pod must have been accounted for up to now, here and in {@link #stopWork}. */
  void startWork(double now) {
    spanStart = now;
    shareAtSpanStart = pod.share();
  }

  /** What was spent in the last {@code idle} seconds was no work. */
  void stopWork(double idle, double now) {
    double span = now - spanStart;
    double worked = Math.max(0, span - idle);
    seconds += worked;
    share += (pod.share() - shareAtSpanStart) * (idle > 0 && span > 0 ? worked / span : 1);
    spanStart = Double.NaN;
  }

  double seconds(double now) {
    return Double.isNaN(spanStart) ? seconds : seconds + now - spanStart;
  }

  /** Up to when the pod was last accounted for. */
  double share() {
    return Double.isNaN(spanStart) ? share : share + pod.share() - shareAtSpanStart;
  }

  /** True only the first time, so that a request counts against its pod once. */
  boolean becomesOverdue() {
    boolean first = !overdue;
    overdue = true;
    return first;
  }
}
