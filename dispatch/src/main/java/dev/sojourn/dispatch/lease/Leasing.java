package dev.sojourn.dispatch.lease;

import dev.sojourn.dispatch.DispatchSettings;
import dev.sojourn.dispatch.Dispatcher;
import dev.sojourn.dispatch.QueueOrder;
import dev.sojourn.dispatch.pods.Pod;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.PodLoad;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/**
 * One gateway's side of one function's leases, as its home or as a lessee. It keeps the dispatcher
 * within this gateway's part of the limits, and is owned by whoever owns that dispatcher.
 *
 * <p>The method is that of Gray and Cheriton's leases. The home sets slots and a share of each rate
 * limit aside, and grants them in its {@link LeaseNote}. A lessee uses the latest grant for {@link
 * #TERM} seconds from when it sent a call that the home answered. The home takes something back
 * only when the lessee has said that it has seen the smaller grant and what it still holds, or when
 * the term of the last published grant must have run out. Each side reads only its own clock, and a
 * lost or late message can leave capacity unused but never give it to two.
 *
 * <p>A lease is only a short cut. What a lessee has no slot or token for goes to the home, which
 * has the only long queue and alone refuses requests. {@link LeaseSchedule} says when a function is
 * leased, and {@link LeaseShares} how it is divided.
 */
public final class Leasing {
  /** Seconds. Gateways call each other three times as often. */
  static final double TERM = 1.5;

  /** Requests a second from which a gateway asks for a lease. */
  private static final double LEAST_RATE = 20;

  /** A lessee queues what it can clear in this share of the SLO. */
  private static final double LOCAL_WAIT = 0.1;

  /**
   * Getting leases back takes a round trip, so an interval is exact if less than this share of it
   * was leased.
   */
  private static final double NEGLIGIBLE = 0.1;

  /** Seconds. A shorter report was sent early, to wake the function. */
  private static final double LEAST_INTERVAL = 0.5;

  /**
   * How often a grant is raised by the slots that the home has freed for it, which are idle
   * meanwhile.
   */
  private static final double TOP_UP_SECONDS = 0.005;

  private final String self;
  private final Dispatcher<?, ?> dispatcher;
  private final Lessor lessor;
  private final LeaseSchedule schedule = new LeaseSchedule();
  private DispatchSettings settings;
  private double errorBudget;
  private PeerView view = new PeerView(null, 0, Map.of());
  private Traffic traffic = Traffic.NONE;

  /**
   * At the home: what it means to grant once it has the slots free, and all that it leaves to
   * others.
   */
  private Map<String, Lease> planned = Map.of();

  private Lease reserved = Lease.NONE;
  private boolean owesSlots;

  /** Elsewhere: what this gateway may use. */
  private Lease lease = Lease.NONE;

  /** The home's tokens as last known, and until when a former home passes them on. */
  private List<Double> tokens = List.of();

  private double tellTokensUntil = Double.NEGATIVE_INFINITY;
  private double sharedSeconds;
  private double accountedAt;

  /**
   * Starts as neither home nor lessee.
   *
   * @param errorBudget the share of requests that may miss the SLO
   * @param firstSerial any number far from those that earlier instances of this gateway began with
   */
  public Leasing(
      String self,
      Dispatcher<?, ?> dispatcher,
      DispatchSettings settings,
      double errorBudget,
      long firstSerial) {
    this.self = self;
    this.dispatcher = dispatcher;
    this.settings = settings;
    this.errorBudget = errorBudget;
    this.lessor = new Lessor(firstSerial);
  }

  /** Call it before the dispatcher gets the same settings. Changed limits are divided afresh. */
  public void configure(DispatchSettings changed, double changedBudget, double now) {
    if (!changed.equals(settings)) {
      stopLeasing();
    }
    settings = changed;
    errorBudget = changedBudget;
    apply(now);
  }

  /** Acts on what the other gateways have said. */
  public void update(PeerView latest, double now) {
    boolean wasHome = isHome();
    view = latest;
    if (wasHome && !isHome()) {
      stopLeasing();
      tokens = dispatcher.rateLimiter().tokensUnlessFull(now);
      tellTokensUntil = now + Lessor.HOLD;
    } else if (!wasHome) {
      noteTokens(now);
    }
    apply(now);
    if (isHome() && !wasHome) {
      dispatcher.rateLimiter().resume(tokens, now);
    }
  }

  /** A home that has died has no note any more, and its last word stands. */
  private void noteTokens(double now) {
    Optional<List<Double>> told =
        view.notes().values().stream()
            .map(LeaseNote::tokens)
            .filter(left -> !left.isEmpty())
            .min(Comparator.comparing(left -> left.get(0)));
    if (told.isPresent() || (view.home() != null && !isHome() && now >= tellTokensUntil)) {
      tokens = told.orElse(List.of());
    }
  }

  /**
   * Ends a lease whose term is over, or completes a grant. It must precede every call that can make
   * the dispatcher send.
   *
   * @return whether anything may have changed
   */
  public boolean tick(double now) {
    boolean due =
        isLessee()
            ? now >= view.confirmedAt() + TERM
            : owesSlots && now >= accountedAt + TOP_UP_SECONDS;
    if (due) {
      apply(now);
    }
    return due;
  }

  public boolean isHome() {
    return self.equals(view.home());
  }

  public boolean isLessee() {
    return !lease.holdsNothing();
  }

  /** Whether this gateway is the home, and leaves something to others. */
  public boolean isLessor() {
    return !reserved.holdsNothing();
  }

  /** Whether a request that comes now is for this gateway's dispatcher, and not to be relayed. */
  public boolean mayServe(double now) {
    if (!isLessee()) {
      return isHome();
    }
    double room = LOCAL_WAIT * settings.sloLatency() * traffic.entered();
    return dispatcher.rateLimiter().wouldPass(now)
        && (dispatcher.hasFreeSlot() || (dispatcher.inFlight() > 0 && dispatcher.waiting() < room));
  }

  /**
   * Takes the dispatcher's report, and gives the one to send on.
   *
   * @param entered the requests that this gateway's own callers sent in that interval
   */
  public LoadReport review(LoadReport report, long entered, double now) {
    account(now);
    boolean exact = sharedSeconds <= (isHome() ? NEGLIGIBLE * report.interval() : 0);
    sharedSeconds = 0;
    traffic = report.interval() < LEAST_INTERVAL ? Traffic.NONE : Traffic.of(report, entered);
    if (isHome()) {
      plan(exact, now);
    }
    apply(now);
    return (exact ? report : report.withoutSpeed()).withPods(withUseElsewhere(report.pods()));
  }

  /** Whoever stops a pod must not hear that it is empty while another gateway may be using it. */
  private List<PodLoad> withUseElsewhere(List<PodLoad> loads) {
    Set<String> inUse = new HashSet<>(reserved.slots().keySet());
    dispatcher.pods().stream().filter(Pod::isHeldElsewhere).forEach(pod -> inUse.add(pod.name()));
    return loads.stream()
        .map(pod -> pod.draining() && inUse.contains(pod.name()) ? pod.notEmpty() : pod)
        .toList();
  }

  private void plan(boolean exact, double now) {
    var others = new TreeMap<String, Traffic>();
    view.notes()
        .forEach(
            (name, note) ->
                Optional.ofNullable(note.traffic()).ifPresent(told -> others.put(name, told)));
    List<? extends Pod<?>> serving =
        dispatcher.pods().stream().filter(pod -> !pod.draining()).toList();
    Traffic all = others.values().stream().reduce(traffic, Traffic::plus);

    if (others.isEmpty()
        || !isDivisible()
        || serving.stream().map(Pod::revision).distinct().count() != 1
        || !schedule.review(all, exact, settings.sloLatency(), errorBudget, now)) {
      stopLeasing();
      return;
    }
    // A gateway of an earlier version relays without saying how much.
    double rate = Math.max(all.entered(), traffic.served());
    var weights = new TreeMap<String, Double>();
    others.forEach((name, told) -> weights.put(name, told.entered() / rate));
    planned =
        LeaseShares.divide(
            weights,
            serving.stream().map(Pod::name).toList(),
            dispatcher.slotsPerPod(),
            settings,
            schedule.latency(),
            all.streams());
  }

  /**
   * Batches, pods per request, zones, a rollout's split and first in, first out all need the one
   * queue.
   */
  private boolean isDivisible() {
    return settings.batching() == null
        && settings.perRequestMaxPods() == 0
        && !settings.zoneAffinity()
        && settings.split().candidate() == null
        && settings.queueOrder() == QueueOrder.DEADLINE;
  }

  private void stopLeasing() {
    schedule.stop();
    planned = Map.of();
  }

  /** Brings the grants, this gateway's lease and the dispatcher's part of the limits up to date. */
  private void apply(double now) {
    account(now);
    lessor.settle(self, view.notes(), now);
    Map<String, Lease> wanted = new HashMap<>(planned);
    wanted.keySet().retainAll(view.notes().keySet());
    for (String lessee : lessor.grants().keySet()) {
      wanted.putIfAbsent(lessee, Lease.NONE);
    }
    wanted.forEach((lessee, whole) -> lessor.grant(lessee, available(lessee, whole), now));
    wanted.values().removeIf(Lease::holdsNothing);
    owesSlots = !wanted.equals(lessor.grants());
    if (isHome()) {
      Map<String, Lease> left = usableElsewhere();
      wanted.forEach((lessee, whole) -> left.merge(lessee, whole, Lease::max));
      lease = Lease.NONE;
      reserved = sum(left.values());
      dispatcher.share(this::homeSlots, 1 - (double) reserved.rate() / Lease.WHOLE_RATE, now);
    } else {
      boolean valid = view.home() != null && now < view.confirmedAt() + TERM && isDivisible();
      lease =
          valid
              ? view.notes()
                  .getOrDefault(view.home(), LeaseNote.BLANK)
                  .grants()
                  .getOrDefault(self, Lease.NONE)
              : Lease.NONE;
      reserved = Lease.NONE;
      dispatcher.share(lease::slotsOf, (double) lease.rate() / Lease.WHOLE_RATE, now);
    }
  }

  private int homeSlots(String pod) {
    int others = reserved.slotsOf(pod);
    int whole =
        Math.min(
            dispatcher.slotsPerPod(),
            settings.concurrencyLimit() > 0 ? settings.concurrencyLimit() : Pod.UNSHARED);
    return others == 0 ? Pod.UNSHARED : Math.max(0, whole - others);
  }

  /** By gateway, the most that it can be using under a lease from this home or an earlier one. */
  private Map<String, Lease> usableElsewhere() {
    Map<String, Lease> usable = lessor.outstanding();
    view.notes().forEach((name, note) -> usable.merge(name, note.holding(), Lease::max));
    return usable;
  }

  /**
   * As much of a lease as nobody else can be using. The rest follows as the home's requests end.
   */
  private Lease available(String lessee, Lease whole) {
    if (whole.holdsNothing()) {
      return whole;
    }
    Map<String, Lease> usable = usableElsewhere();
    usable.remove(lessee);
    Lease taken = sum(usable.values());
    var slots = new HashMap<String, Integer>();
    for (Pod<?> pod : dispatcher.pods()) {
      int free = dispatcher.slotsPerPod() - pod.slots() - taken.slotsOf(pod.name());
      int count = Math.min(free, whole.slotsOf(pod.name()));
      if (count > 0) {
        slots.put(pod.name(), count);
      }
    }
    return new Lease(slots, Math.max(0, Math.min(whole.rate(), Lease.WHOLE_RATE - taken.rate())));
  }

  private static Lease sum(Collection<Lease> leases) {
    return leases.stream().reduce(Lease.NONE, Lease::plus);
  }

  private void account(double now) {
    sharedSeconds += isLessee() || isLessor() ? now - accountedAt : 0;
    accountedAt = now;
  }

  /**
   * All that this gateway may be using, or may have let others use, although it is not the home.
   */
  public Lease heldAwayFromHome() {
    if (isHome()) {
      return Lease.NONE;
    }
    var inUse = new HashMap<String, Integer>();
    dispatcher.pods().stream()
        .filter(pod -> pod.ownSlots() > 0)
        .forEach(pod -> inUse.put(pod.name(), pod.ownSlots()));
    return lease.max(new Lease(inUse, 0)).plus(sum(lessor.outstanding().values()));
  }

  /** Changes when the others should hear from this gateway at once. */
  public long serial() {
    return lessor.serial();
  }

  /** What to tell the other gateways now. */
  public LeaseNote note(double now) {
    var seen = new HashMap<String, Long>();
    view.notes().forEach((name, note) -> seen.put(name, note.serial()));
    seen.values().removeIf(serial -> serial == 0);
    return new LeaseNote(
        !isHome() && traffic.entered() >= LEAST_RATE ? traffic : null,
        isLessee() || serial() != 0 ? heldAwayFromHome() : Lease.NONE,
        lessor.grants(),
        serial(),
        seen,
        isHome()
            ? dispatcher.rateLimiter().tokensUnlessFull(now)
            : now < tellTokensUntil ? tokens : List.of());
  }
}
