package dev.sojourn.operator.spot;

import dev.sojourn.crds.Amounts;
import java.util.List;

/** Shares idle capacity among spot jobs. */
final class Auction {
  /**
   * One job's part in it.
   *
   * @param granted the workers that it has been allowed so far
   * @param present its pods, those that are stopping included
   */
  record Entry(Amounts worker, int wanted, int granted, int present) {}

  private Auction() {}

  /**
   * The workers for each entry, which come highest bid first. Workers are taken away at once, but
   * given only when the pods that held the room have gone.
   */
  static int[] grants(Amounts idle, List<Entry> entries) {
    int[] grants = new int[entries.size()];
    int[] held = new int[entries.size()];
    Amounts unpromised = idle;
    Amounts free = idle;
    for (int i = 0; i < grants.length; i++) {
      Entry entry = entries.get(i);
      grants[i] = (int) Math.min(entry.wanted, entry.worker.countIn(unpromised));
      unpromised = unpromised.plus(entry.worker.times(-grants[i]));
      held[i] = Math.max(entry.present, Math.min(entry.granted, grants[i]));
      free = free.plus(entry.worker.times(-held[i]));
    }
    for (int i = 0; i < grants.length; i++) {
      Amounts worker = entries.get(i).worker;
      long added = Math.min(Math.max(0, grants[i] - held[i]), worker.countIn(free));
      grants[i] = (int) Math.min(grants[i], held[i] + added);
      free = free.plus(worker.times(-added));
    }
    return grants;
  }
}
