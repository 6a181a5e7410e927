package dev.sojourn.operator.pool;

import dev.sojourn.crds.Amounts;
import dev.sojourn.crds.CapacityPoolStatus;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.PoolClaim;
import dev.sojourn.crds.PoolMember;
import dev.sojourn.operator.cluster.Cache;
import dev.sojourn.queueing.overbooking.Demand;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One round of admissions to a pool: members keep their places, then others apply, oldest first.
 */
final class Admission {
  private static final int MAX_MEMBERS = 200;

  /** Finding what would fit takes many bounds, and saying it takes room in the status. */
  private static final int MAX_EXPLAINED = 50;

  /** In the order of admission, by uid. */
  final Map<String, PoolMember> members = new LinkedHashMap<>();

  final List<CapacityPoolStatus.Refused> refused = new ArrayList<>();

  private final Map<String, Demand> demands = new LinkedHashMap<>();
  private final PoolScope scope;
  private final Amounts capacity;
  private final Map<String, Usage> usages;

  /** {@code usages} are by uid; a function without one has not been seen to run. */
  Admission(PoolScope scope, Amounts capacity, Map<String, Usage> usages) {
    this.scope = scope;
    this.capacity = capacity;
    this.usages = usages;
  }

  /** Members that are {@code leaving} keep their places as they are, and apply for nothing. */
  void run(
      List<PoolMember> earlier, List<FunctionService> functions, List<FunctionService> leaving) {
    Set<String> present =
        Stream.concat(functions.stream(), leaving.stream())
            .map(function -> function.getMetadata().getUid())
            .collect(Collectors.toSet());
    earlier.stream().filter(member -> present.contains(member.uid())).forEach(this::seat);
    functions.stream()
        .sorted(
            Comparator.comparing(
                    (FunctionService function) -> function.getMetadata().getCreationTimestamp())
                .thenComparing(Cache::key))
        .forEach(this::consider);
  }

  Booking booking(String uid, PoolClaim claim) {
    return new Booking(claim, usages.getOrDefault(uid, new Usage(0)), capacity);
  }

  Demand total() {
    return totalWithout("");
  }

  private void seat(PoolMember member) {
    members.put(member.uid(), member);
    demands.put(member.uid(), booking(member.uid(), member.claim()).demand());
  }

  private void consider(FunctionService function) {
    String uid = function.getMetadata().getUid();
    PoolClaim claim;
    try {
      claim = PoolClaim.of(function.getSpec());
    } catch (IllegalArgumentException e) {
      // The cause can quote the template, and the function's own status gives it.
      refuse(
          function,
          "InvalidTemplate",
          () -> "The template cannot be read; see the function's status.");
      return;
    }
    PoolMember seated = members.get(uid);
    if (seated != null && seated.claim().equals(claim)) {
      return;
    }
    Booking booking = booking(uid, claim);
    Demand others = totalWithout(uid);
    if (seated == null && !scope.allows(function.getMetadata().getNamespace())) {
      refuse(
          function,
          "NamespaceNotAllowed",
          () -> "The pool's namespaceSelector leaves this namespace out.");
    } else if (claim.pod().equals(Amounts.ZERO)) {
      refuse(
          function,
          "NoRequests",
          () -> "The template must request CPU or memory, by which the pool counts pods.");
    } else if (seated == null && members.size() >= MAX_MEMBERS) {
      refuse(function, "TooManyMembers", () -> "A pool has at most " + MAX_MEMBERS + " members.");
    } else if (shrinks(uid, booking.demand()) || fits(others, booking.demand())) {
      seat(new PoolMember(Cache.key(function), uid, claim, 0, List.of()));
    } else {
      String kept = seated == null ? "" : " The function stays admitted with its earlier spec.";
      refuse(function, "PoolFull", () -> whatWouldFit(others, booking) + kept);
    }
  }

  /** A member may always ask for less, even of a pool that is over its risk. */
  private boolean shrinks(String uid, Demand wanted) {
    Demand held = demands.get(uid);
    return held != null && wanted.peak() <= held.peak() && wanted.mean() <= held.mean();
  }

  private boolean fits(Demand others, Demand demand) {
    return others.plus(demand).overflowBound(1) <= scope.spec().overflowRisk();
  }

  private String whatWouldFit(Demand others, Booking booking) {
    PoolClaim claim = booking.claim();
    List<String> remedies = new ArrayList<>();
    int replicas = largest(claim.maxReplicas(), count -> fits(others, booking.reduced(1, count)));
    if (replicas >= Math.max(1, claim.minReplicas())) {
      remedies.add("maxReplicas " + replicas);
    }
    int percent =
        largest(100, share -> fits(others, booking.reduced(share / 100.0, claim.maxReplicas())));
    if (percent > 0) {
      remedies.add("rate limits and bursts at " + percent + "% of these");
    }
    Demand all = others.plus(booking.demand());
    double risk = scope.spec().overflowRisk();
    remedies.add(
        "a pool "
            + Figures.text(Math.ceil(100 * all.leastCapacity(risk) - 1e-9) / 100)
            + " times as large");
    String cause =
        risk == 0
            ? "With this function the members' peaks would exceed a pool that is never overbooked"
            : "With this function the bound on overflow would be "
                + Figures.text(all.overflowBound(1))
                + ", above the pool's risk of "
                + Figures.text(risk);
    return cause
        + ". It would fit with "
        + String.join(", or with ", remedies)
        + (claim.rateLimits().isEmpty() ? ". Without rateLimits it counts at maxReplicas." : ".");
  }

  /** The largest of 1 to {@code most} that fits, or 0. */
  private static int largest(int most, IntPredicate fits) {
    int found = 0;
    for (int step = Integer.highestOneBit(most); step > 0; step /= 2) {
      found += found + step <= most && fits.test(found + step) ? step : 0;
    }
    return found;
  }

  private Demand totalWithout(String uid) {
    return demands.entrySet().stream()
        .filter(entry -> !entry.getKey().equals(uid))
        .map(Map.Entry::getValue)
        .reduce(Demand.NONE, Demand::plus);
  }

  private void refuse(FunctionService function, String reason, Supplier<String> message) {
    if (refused.size() < CapacityPoolStatus.MAX_REFUSED) {
      String text =
          refused.size() < MAX_EXPLAINED
              ? message.get()
              : "Refused by the pool, which gives details only for its oldest "
                  + MAX_EXPLAINED
                  + " refusals.";
      refused.add(
          new CapacityPoolStatus.Refused(
              Cache.key(function), function.getMetadata().getGeneration(), reason, text));
    }
  }
}
