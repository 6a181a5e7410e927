package dev.sojourn.dispatch.pods;

import dev.sojourn.reports.PodHealth.Fault;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;

/**
 * Finds the pods that fail, hang or are far slower than their peers, and has them passed over.
 *
 * <p>It follows Envoy's outlier detection: a pod is ejected for a time that grows, and none is when
 * most would be, since the fault is then not the pods'. It departs from Envoy in three ways.
 *
 * <ul>
 *   <li>One sequential test, against the median pod, stands for both "consecutive 5xx" and "success
 *       rate". Beside healthy peers a failure adds 3.0 to the evidence and a success takes off
 *       0.22, up to a threshold of 14. So five failures in a row eject a pod, as in Envoy, and so
 *       do about twenty answers of which 30% fail. If all pods fail 30%, none is ejected.
 *   <li>The same test runs on answers that are over three times slower than usual.
 *   <li>A pod hangs once it has left two requests unanswered for far too long and has sent nothing
 *       meanwhile, which is known well before they time out.
 * </ul>
 */
final class OutlierDetector<P> {
  /** An answer is slow if it takes this many times the usual. */
  static final double SLOW = 3;

  private final List<Pod<P>> pods;
  private final Consumer<Pod<P>> changed;
  private double usualErrors;
  private double usualSlowAnswers;

  /** The list is a live view. */
  OutlierDetector(List<Pod<P>> pods, Consumer<Pod<P>> changed) {
    this.pods = pods;
    this.changed = changed;
  }

  void answered(Pod<P> pod, boolean slow, double now) {
    Health health = pod.health;
    health.heard(now);
    health.served(now);
    if (!slow) {
      health.slowAnswers.good();
      recover(pod, now);
    } else if (health.slowAnswers.bad(usualSlowAnswers)) {
      show(pod, Fault.SLOW, now, now);
    } else {
      recover(pod, now);
    }
  }

  void failed(Pod<P> pod, double now) {
    heardFrom(pod, now);
    if (pod.health.errors.bad(usualErrors)) {
      show(pod, Fault.FAILING, now, now);
    }
  }

  void heardFrom(Pod<P> pod, double now) {
    pod.health.heard(now);
    if (pod.health.fault() == Fault.HUNG) {
      recover(pod, now);
    }
  }

  void unanswered(Pod<P> pod, double sentAt, double now) {
    if (pod.health.hangs(sentAt)) {
      show(pod, Fault.HUNG, pod.health.silentSince(), now);
    }
  }

  void review(double now) {
    usualErrors = median(pod -> pod.health.errors.badShare());
    usualSlowAnswers = median(pod -> pod.health.slowAnswers.badShare());
    boolean mostAreSlow = median(pod -> pod.health.slowAnswers.isClear() ? 0 : 1) > 0;
    pods.forEach(pod -> pod.health.peersAreSlow = mostAreSlow);
    eject(now);
  }

  private void recover(Pod<P> pod, double now) {
    boolean wasEjected = pod.health.isEjected();
    pod.health.recover(now);
    if (wasEjected) {
      changed.accept(pod);
    }
  }

  private void show(Pod<P> pod, Fault fault, double since, double now) {
    boolean known = pod.health.fault() != null && !pod.health.isEjected();
    pod.health.show(fault, since);
    if (!known) {
      eject(now);
    }
  }

  /** Pods that are still loading do not count towards the majority, however many they are. */
  private void eject(double now) {
    int healthy = 0;
    int faulty = 0;
    for (Pod<P> pod : pods) {
      if (!pod.draining) {
        healthy += pod.health.fault() == null ? 1 : 0;
        faulty += pod.health.fault() != null && pod.warmUp.isOver() ? 1 : 0;
      }
    }
    for (Pod<P> pod : pods) {
      if (pod.health.fault() != null) {
        pod.health.review(healthy >= Math.max(1, faulty), now);
        changed.accept(pod);
      }
    }
  }

  /** The lower of the middle two, so that one pod of two can be an outlier. */
  private double median(ToDoubleFunction<Pod<P>> share) {
    double[] shares = new double[pods.size()];
    int count = 0;
    for (Pod<P> pod : pods) {
      if (!pod.draining && pod.warmUp.isOver()) {
        shares[count++] = share.applyAsDouble(pod);
      }
    }
    Arrays.sort(shares, 0, count);
    return count == 0 ? 0 : shares[(count - 1) / 2];
  }
}
