package dev.sojourn.dispatch;

import dev.sojourn.reports.SpillAdvice;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A function's pods, and which of them can take a request. */
final class PodPool<P> {
  /** How long a pod that could not be reached is passed over, in seconds. */
  static final double REST = 0.25;

  /** Seconds between a pod's rests for breaking off, or bad requests could keep it from working. */
  private static final double SUSPICION_GAP = 10;

  private final List<Pod<P>> pods = new ArrayList<>();
  private final List<Zone<P>> zones = new ArrayList<>();
  private final Deque<Pod<P>> resting = new ArrayDeque<>();
  private DispatchSettings settings = DispatchSettings.defaults();
  private int limit;
  private int serving;
  private long added;
  @Nullable SpillAdvice advice;

  void configure(DispatchSettings changed) {
    settings = changed;
    limit = changed.slotsPerPod();
    zones.clear();
    pods.forEach(this::place);
  }

  /** The zone that a request or pod from this one counts as being in. */
  String zoneFor(String name) {
    return settings.prefersZones() ? name : Dispatcher.NO_ZONE;
  }

  Pod<P> add(String name, P target, String zone, double now) {
    Pod<P> pod = new Pod<>(name, target, zone, added++, now);
    pods.add(pod);
    serving++;
    place(pod);
    return pod;
  }

  private void place(Pod<P> pod) {
    String name = zoneFor(pod.zoneName);
    Zone<P> zone = zone(name);
    if (zone == null) {
      zone = new Zone<>(name, settings.perRequest() ? new NewestFirst<>() : new LeastLoaded<>());
      zones.add(zone);
    }
    zone.pods++;
    zone.serving += pod.draining ? 0 : 1;
    pod.zone = zone;
    pod.offered = false;
    changed(pod);
  }

  void setDraining(Pod<P> pod, boolean draining) {
    if (pod.draining != draining && pods.contains(pod)) {
      pod.draining = draining;
      serving += draining ? -1 : 1;
      Objects.requireNonNull(pod.zone).serving += draining ? -1 : 1;
      changed(pod);
    }
  }

  void remove(Pod<P> pod) {
    setDraining(pod, true);
    if (pods.remove(pod) && --Objects.requireNonNull(pod.zone).pods == 0) {
      zones.remove(pod.zone);
    }
  }

  void rest(Pod<P> pod, double now) {
    if (!pod.resting) {
      pod.resting = true;
      pod.restsUntil = now + REST;
      resting.add(pod);
      changed(pod);
    }
  }

  /** Rests a pod that broke off, unless it has lately done so and lived. */
  void suspect(Pod<P> pod, double now) {
    if (now >= pod.restsUntil + SUSPICION_GAP) {
      rest(pod, now);
    }
  }

  double nextDeadline() {
    return resting.isEmpty() ? Double.POSITIVE_INFINITY : resting.getFirst().restsUntil;
  }

  void tick(double now) {
    while (!resting.isEmpty() && resting.getFirst().restsUntil <= now) {
      Pod<P> pod = resting.removeFirst();
      pod.resting = false;
      changed(pod);
    }
  }

  /** Must follow every change to a pod's load or state. */
  void changed(Pod<P> pod) {
    Zone<P> zone = Objects.requireNonNull(pod.zone);
    if (pod.offered) {
      zone.choice.withdraw(pod);
      zone.freeSlots -= limit - pod.offeredAtLoad;
    }
    pod.offered = !pod.draining && !pod.resting && pod.load() < limit;
    if (pod.offered) {
      pod.offeredAtLoad = pod.load();
      zone.choice.offer(pod);
      zone.freeSlots += limit - pod.offeredAtLoad;
    }
  }

  /**
   * A pod of the request's own zone, or else of the zone with the most slots free beyond its
   * reserve. No reserve holds against a zone without pods, whose requests would starve.
   */
  @Nullable Pod<P> free(String origin) {
    if (zones.size() == 1) {
      return zones.get(0).choice.best();
    }
    Zone<P> own = zone(origin);
    if (own != null && own.freeSlots > 0) {
      return own.choice.best();
    }
    Zone<P> roomiest = null;
    long mostSpare = 0;
    for (Zone<P> zone : zones) {
      long spare = zone.freeSlots - (own != null && own.serving > 0 ? reserve(zone) : 0);
      if (spare > mostSpare) {
        roomiest = zone;
        mostSpare = spare;
      }
    }
    return roomiest == null ? null : roomiest.choice.best();
  }

  /** Until there is advice, the square root of the slots, which is safe for penalties up to 1. */
  private long reserve(Zone<P> zone) {
    long slots = (long) zone.serving * limit;
    long wanted = advice == null ? (long) Math.ceil(Math.sqrt((double) slots)) : advice.reserve();
    return Math.max(0, Math.min(wanted, slots - 1));
  }

  private @Nullable Zone<P> zone(String name) {
    for (Zone<P> zone : zones) {
      if (zone.name.equals(name)) {
        return zone;
      }
    }
    return null;
  }

  /** Pods that are not draining. */
  int serving() {
    return serving;
  }

  long freeSlots() {
    return zones.stream().mapToLong(zone -> zone.freeSlots).sum();
  }

  int servingZones() {
    return (int) zones.stream().filter(zone -> zone.serving > 0).count();
  }

  List<Pod<P>> all() {
    return pods;
  }
}
