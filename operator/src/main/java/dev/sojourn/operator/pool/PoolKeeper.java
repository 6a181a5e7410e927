package dev.sojourn.operator.pool;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.sojourn.crds.Amounts;
import dev.sojourn.crds.CapacityPool;
import dev.sojourn.crds.CapacityPoolStatus;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.PoolMember;
import dev.sojourn.crds.SpotAdvice;
import dev.sojourn.operator.cluster.Api;
import dev.sojourn.operator.cluster.ClusterView;
import dev.sojourn.operator.cluster.PoolView;
import dev.sojourn.operator.reconcile.Conditions;
import dev.sojourn.operator.reconcile.Health;
import dev.sojourn.operator.reports.Round;
import io.fabric8.kubernetes.api.model.HasMetadata;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one pool's members and status. It trusts what it last wrote over the watch, which may lag.
 * Its reconciler calls all but {@link #observe}.
 */
final class PoolKeeper {
  /** How often service times are refitted and refusals reconsidered when nothing else changes. */
  private static final Duration REFIT = Duration.ofSeconds(10);

  /** Passes over which overflow is observed: an hour, at one a second. */
  private static final int OVERFLOW_WINDOW = 3600;

  private final Map<String, Usage> usages = new HashMap<>();
  private final Queue<Round> rounds = new ArrayBlockingQueue<>(60);
  private final Deque<Boolean> overflows = new ArrayDeque<>();
  private final String uid;
  private final Api api;
  private final ClusterView cluster;
  private final PoolView view;
  private CapacityPoolStatus written;
  private List<String> judged = List.of();
  private Instant judgedAt = Instant.EPOCH;
  private @Nullable Instant measuredAt;

  PoolKeeper(CapacityPool pool, Api api, ClusterView cluster, PoolView view) {
    this.uid = pool.getMetadata().getUid();
    this.api = api;
    this.cluster = cluster;
    this.view = view;
    written = requireNonNullElse(pool.getStatus(), CapacityPoolStatus.NONE);
  }

  /** Never blocks the scaling loop; past a minute's backlog, rounds are dropped. */
  void observe(Round round) {
    rounds.offer(round);
  }

  /**
   * Learns from the rounds and the pods since the last call.
   *
   * @return the capacity that the members' pods leave; negative in an overflow
   */
  Amounts measure(Instant now) {
    double seconds =
        Math.max(0, Duration.between(requireNonNullElse(measuredAt, now), now).toMillis() / 1000.0);
    measuredAt = now;
    for (PoolMember member : written.members()) {
      usages.computeIfAbsent(member.uid(), absent -> new Usage(member.sparePods()));
    }
    usages
        .keySet()
        .retainAll(written.members().stream().map(PoolMember::uid).collect(Collectors.toSet()));
    for (Round round = rounds.poll(); round != null; round = rounds.poll()) {
      for (PoolMember member : written.members()) {
        requireNonNull(usages.get(member.uid())).observe(round.of(member.name()));
      }
    }
    Amounts idle = requireNonNullElse(written.capacity(), Amounts.ZERO);
    for (PoolMember member : written.members()) {
      int pods = podsOf(member.name());
      requireNonNull(usages.get(member.uid())).observePods(pods, member.claim(), seconds);
      idle = idle.plus(member.claim().pod().times(-pods));
    }
    if (overflows.size() == OVERFLOW_WINDOW) {
      overflows.removeFirst();
    }
    overflows.add(idle.millicores() < 0 || idle.bytes() < 0);
    return idle;
  }

  /** False for a later pool of the same name. */
  boolean keeps(CapacityPool pool) {
    return uid.equals(pool.getMetadata().getUid());
  }

  boolean hasMember(FunctionService function) {
    return lists(written, function);
  }

  static boolean lists(CapacityPoolStatus status, FunctionService function) {
    return status.members().stream()
        .anyMatch(member -> member.uid().equals(function.getMetadata().getUid()));
  }

  /**
   * Judges the functions that name the pool, if anything changed or a refit is due.
   *
   * @param leaving members that name another pool, which has not admitted them
   */
  void admit(
      CapacityPool pool,
      List<FunctionService> functions,
      List<FunctionService> leaving,
      @Nullable SpotAdvice spot,
      Instant now) {
    List<String> versions =
        Stream.<HasMetadata>concat(
                Stream.of(pool), Stream.concat(functions.stream(), leaving.stream()))
            .map(
                object ->
                    object.getMetadata().getUid() + "/" + object.getMetadata().getGeneration())
            .sorted()
            .toList();
    if (versions.equals(judged) && now.isBefore(judgedAt.plus(REFIT))) {
      return;
    }
    CapacityPoolStatus status = status(pool, functions, leaving, spot, now);
    if (!status.equals(written)) {
      api.replaceStatus(pool, status);
      written = status;
    }
    judged = versions;
    judgedAt = now;
  }

  private CapacityPoolStatus status(
      CapacityPool pool,
      List<FunctionService> functions,
      List<FunctionService> leaving,
      @Nullable SpotAdvice spot,
      Instant now) {
    long generation = pool.getMetadata().getGeneration();
    var conditions = new Conditions(written.conditions(), generation, now);
    var scope = new PoolScope(pool.getSpec(), view);
    Amounts capacity;
    try {
      capacity = scope.capacity();
      conditions.health(
          capacity.millicores() > 0 && capacity.bytes() > 0
              ? Health.ready("Open", "The pool takes applications.")
              : Health.stalled(
                  "NoCapacity",
                  "The CPU or memory is 0: no ready node is selected, or spec.capacity says so."));
    } catch (IllegalArgumentException e) {
      // A slip in an edit must not take the spot jobs' workers away.
      capacity = requireNonNullElse(written.capacity(), Amounts.ZERO);
      conditions.health(Health.stalled("InvalidCapacity", "spec.capacity: " + e.getMessage()));
    }
    var admission = new Admission(scope, capacity, usages);
    admission.run(written.members(), functions, leaving);
    double observed = overflows.stream().mapToDouble(over -> over ? 1 : 0).average().orElse(0);
    var report = new RiskReport(admission, pool.getSpec().overflowRisk(), observed);
    report.warn(conditions);
    return new CapacityPoolStatus(
        generation,
        conditions.list(),
        capacity,
        report.overbooking(),
        report.members(),
        admission.refused,
        spot);
  }

  /** Ordered pods count before they exist, so that spot jobs make room while they start. */
  private int podsOf(String function) {
    long present =
        cluster.pods().ofFunction(function).stream()
            .filter(
                pod ->
                    pod.getStatus() == null
                        || !Set.of("Succeeded", "Failed")
                            .contains(String.valueOf(pod.getStatus().getPhase())))
            .count();
    int ordered =
        cluster.deployments().get(function).map(found -> found.getSpec().getReplicas()).orElse(0);
    return (int) Math.max(present, ordered);
  }
}
