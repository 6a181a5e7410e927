package dev.sojourn.dispatch.recording;

import dev.sojourn.reports.Arrivals;
import java.util.ArrayList;
import java.util.List;

/** Fills {@link Arrivals}. */
final class ArrivalRecorder {
  private final int[] slots = new int[Arrivals.MAX_SLOTS];
  private int slotsUsed;
  private long count;
  private long cold;

  void add(double sinceIntervalStart) {
    count++;
    int slot = (int) Math.max(0, sinceIntervalStart / Arrivals.SLOT);
    if (slot < slots.length) {
      slots[slot]++;
      slotsUsed = Math.max(slotsUsed, slot + 1);
    }
  }

  void addCold() {
    cold++;
  }

  Arrivals drain() {
    List<Integer> used = new ArrayList<>(slotsUsed);
    for (int i = 0; i < slotsUsed; i++) {
      used.add(slots[i]);
      slots[i] = 0;
    }
    Arrivals arrivals = new Arrivals(count, cold, used);
    slotsUsed = 0;
    count = 0;
    cold = 0;
    return arrivals;
  }
}
