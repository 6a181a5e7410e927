package dev.sojourn.simulator.cluster;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;

/** What a platform can see of the simulated cluster, and do to it. */
public interface Cluster {
  /** Seconds since the run began. */
  double now();

  /** The pods that are starting or ready. */
  int ordered();

  /** A live view of the pods that take requests, in the order in which they became ready. */
  List<Pod> ready();

  /** A live view of the pods that are starting or restarting, the next to be ready first. */
  Collection<Pod> starting();

  /** The requests that have arrived so far. */
  long arrivals();

  /** The integral over time of the requests that are waiting or being served. */
  double requestSeconds();

  /** Gives the request to a pod that {@linkplain Pod#isUp is up}. */
  void send(Request request, Pod pod, ResponseListener listener);

  /** Fails the request for its caller. If a pod holds it, the pod works on and answers. */
  void fail(Request request);

  /** Runs a task of the platform's own at a time that has not passed. */
  void at(double time, Runnable task);

  /** Fails the request. If a pod holds it, the pod drops the work. */
  void refuse(Request request);

  default Pod startPod() {
    return startPod(Pod.FIRST_REVISION);
  }

  Pod startPod(String revision);

  /** Removes a ready pod once it has answered the requests that it holds. */
  void drain(Pod pod);

  /** Removes a ready or starting pod and orders another, as a ReplicaSet does for a deleted one. */
  void replace(Pod pod);

  /** Removes a ready pod as {@link #drain} does, and a starting one at once. */
  void remove(Pod pod);

  /** Starts or removes pods. Those still starting go first, then ready ones in the given order. */
  void scaleTo(int replicas, Comparator<Pod> removalOrder);
}
