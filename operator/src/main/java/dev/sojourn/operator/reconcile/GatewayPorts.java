package dev.sojourn.operator.reconcile;

import static java.util.Objects.requireNonNull;

import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.PortTable;
import dev.sojourn.operator.cluster.Cache;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Gives each function a gateway port of its own. Any thread may call it. */
final class GatewayPorts {
  static final int COUNT = PortTable.LAST_PORT - PortTable.FIRST_PORT + 1;

  /** A freed port rests until no node's proxy can still send the old function's callers to it. */
  static final Duration REST = Duration.ofMinutes(10);

  /** A ConfigMap holds 1 MiB. This leaves room for each port's number, and for a time of rest. */
  private static final int MAX_NAME_BYTES = 700_000;

  private final Map<String, Integer> byFunction = new HashMap<>();
  private final Map<Integer, String> holders = new HashMap<>();
  private final Map<Integer, Instant> restingUntil = new HashMap<>();
  private final StoredPorts stored;
  private final Supplier<Stream<FunctionService>> functions;
  private final InstantSource clock;
  private int nameBytes;

  /** The stored table comes first. A claim counts only for a port that it does not list. */
  GatewayPorts(
      StoredPorts stored,
      List<PortClaim> claims,
      Supplier<Stream<FunctionService>> functions,
      InstantSource clock) {
    this.stored = stored;
    this.functions = functions;
    this.clock = clock;
    stored.table().holders().forEach((port, key) -> take(key, port));
    restingUntil.putAll(stored.table().restingUntil());
    for (PortClaim claim : claims) {
      if (isFree(claim.port())) {
        claim
            .function()
            .filter(key -> !byFunction.containsKey(key) && hasRoomFor(key))
            .ifPresentOrElse(key -> take(key, claim.port()), () -> rest(claim.port()));
      }
    }
  }

  /** Returns once the port is stored as the function's, so that no later operator gives it away. */
  synchronized int of(FunctionService function) {
    String key = Cache.key(function);
    if (!byFunction.containsKey(key)) {
      if (!assign(function)) {
        throw ReconcileException.permanent(
            "NoGatewayPort",
            "All " + COUNT + " gateway ports are in use or resting, or their table is full.");
      }
      assignToAllWaiting();
    }
    int port = requireNonNull(byFunction.get(key));
    if (!stored.table().gives(port, key)) {
      write();
    }
    return port;
  }

  synchronized Optional<Integer> held(String key) {
    return Optional.ofNullable(byFunction.get(key));
  }

  /** Whether a function has the port, or the gateways have yet to be told that none has. */
  synchronized boolean isInUse(int port) {
    return holders.containsKey(port) || stored.table().holders().containsKey(port);
  }

  synchronized void release(String key) {
    Integer port = byFunction.remove(key);
    if (port != null) {
      holders.remove(port);
      nameBytes -= key.length();
      rest(port);
    }
  }

  /** Also frees the ports of functions that were deleted while no operator ran. */
  synchronized void releaseUnless(Predicate<String> exists) {
    byFunction.keySet().stream().filter(exists.negate()).toList().forEach(this::release);
  }

  /** Makes the stored table what it should be, whoever changed or deleted it. */
  synchronized void write() {
    stored.write(new PortTable(holders, restingUntil));
  }

  /** So that a thousand new functions cost one write of the table, and not a thousand. */
  private void assignToAllWaiting() {
    for (FunctionService function : functions.get().toList()) {
      if (!function.isMarkedForDeletion()
          && !byFunction.containsKey(Cache.key(function))
          && !assign(function)) {
        break;
      }
    }
    // Here, where the table changes anyway, as an idle operator writes nothing.
    restingUntil.values().removeIf(until -> !until.isAfter(clock.instant()));
  }

  private boolean assign(FunctionService function) {
    String key = Cache.key(function);
    if (!hasRoomFor(key)) {
      return false;
    }
    // Should the table be lost, a random start seldom hits a port that was resting.
    int start = Math.floorMod(function.getMetadata().getUid().hashCode(), COUNT);
    for (int i = 0; i < COUNT; i++) {
      int port = PortTable.FIRST_PORT + (start + i) % COUNT;
      if (isFree(port)) {
        take(key, port);
        return true;
      }
    }
    return false;
  }

  private boolean hasRoomFor(String key) {
    return nameBytes + key.length() <= MAX_NAME_BYTES;
  }

  private boolean isFree(int port) {
    return !holders.containsKey(port)
        && !restingUntil.getOrDefault(port, Instant.MIN).isAfter(clock.instant());
  }

  private void take(String key, int port) {
    byFunction.put(key, port);
    holders.put(port, key);
    restingUntil.remove(port);
    nameBytes += key.length();
  }

  private void rest(int port) {
    restingUntil.put(port, clock.instant().plus(REST).truncatedTo(ChronoUnit.SECONDS));
  }
}
