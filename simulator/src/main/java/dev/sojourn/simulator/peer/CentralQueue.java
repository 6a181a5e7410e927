package dev.sojourn.simulator.peer;

import dev.sojourn.simulator.cluster.Cluster;
import dev.sojourn.simulator.cluster.Pod;
import dev.sojourn.simulator.cluster.Request;
import dev.sojourn.simulator.cluster.ResponseListener;
import dev.sojourn.simulator.cluster.Router;
import java.util.ArrayDeque;
import java.util.Deque;

/** One first-come, first-served queue before all pods, as in Knative's activator. */
final class CentralQueue implements Router {
  /** The activator's fixed queue length. */
  private static final int CAPACITY = 10_000;

  private final Cluster cluster;
  private final PodChoice choice;
  private final double timeout;
  private final Deque<Request> waiting = new ArrayDeque<>();
  private final Deque<Request> sent = new ArrayDeque<>();
  private final ResponseListener onAnswer = time -> forward();

  CentralQueue(Cluster cluster, PodChoice choice, double timeout) {
    this.cluster = cluster;
    this.choice = choice;
    this.timeout = timeout;
  }

  @Override
  public void arrive(Request request, double now) {
    if (waiting.size() >= CAPACITY) {
      cluster.refuse(request);
      return;
    }
    waiting.add(request);
    if (waiting.size() == 1) {
      forward();
    }
  }

  @Override
  public void podReady(Pod pod, double now) {
    forward();
  }

  @Override
  public double nextDeadline() {
    while (!sent.isEmpty() && !sent.getFirst().awaitsResponse()) {
      sent.remove();
    }
    Request oldest = (sent.isEmpty() ? waiting : sent).peek();
    return oldest == null ? Double.POSITIVE_INFINITY : oldest.arrival() + timeout;
  }

  @Override
  public void deadlineReached(double now) {
    cluster.refuse((sent.isEmpty() ? waiting : sent).remove());
    forward();
  }

  private void forward() {
    while (!waiting.isEmpty() && !cluster.ready().isEmpty()) {
      Pod pod = choice.pick(cluster.ready());
      if (pod == null) {
        return;
      }
      sent.add(waiting.remove());
      cluster.send(sent.getLast(), pod, onAnswer);
    }
  }
}
