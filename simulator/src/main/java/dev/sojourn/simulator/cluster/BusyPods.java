package dev.sojourn.simulator.cluster;

import java.util.Arrays;

/**
 * The pods that work on requests, as a binary heap by their next completion. Each pod knows its
 * place, because that time changes with every request, which {@link java.util.PriorityQueue} can
 * follow only by a linear search.
 */
final class BusyPods {
  private Pod[] heap = new Pod[16];
  private int size;

  int size() {
    return size;
  }

  double nextCompletion() {
    return size == 0 ? Double.POSITIVE_INFINITY : heap[0].nextCompletion;
  }

  Pod first() {
    return heap[0];
  }

  /** Adds, moves or removes a pod whose requests have changed. */
  void update(Pod pod) {
    if (!pod.isWorking()) {
      Pod last = heap[--size];
      if (last != pod) {
        settle(last, pod.heapIndex);
      }
      pod.heapIndex = -1;
    } else if (pod.heapIndex < 0) {
      if (size == heap.length) {
        heap = Arrays.copyOf(heap, 2 * size);
      }
      settle(pod, size++);
    } else {
      settle(pod, pod.heapIndex);
    }
  }

  private void settle(Pod pod, int hole) {
    while (hole > 0 && heap[(hole - 1) / 2].nextCompletion > pod.nextCompletion) {
      put(heap[(hole - 1) / 2], hole);
      hole = (hole - 1) / 2;
    }
    for (int child = 2 * hole + 1; child < size; child = 2 * hole + 1) {
      if (child + 1 < size && heap[child + 1].nextCompletion < heap[child].nextCompletion) {
        child++;
      }
      if (heap[child].nextCompletion >= pod.nextCompletion) {
        break;
      }
      put(heap[child], hole);
      hole = child;
    }
    put(pod, hole);
  }

  private void put(Pod pod, int index) {
    heap[index] = pod;
    pod.heapIndex = index;
  }
}
