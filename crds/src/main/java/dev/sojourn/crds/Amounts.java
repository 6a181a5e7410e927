package dev.sojourn.crds;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.Quantity;
import io.fabric8.kubernetes.api.model.ResourceRequirements;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** CPU and memory in whole units, so that sums and comparisons are exact. */
public record Amounts(
    @JsonPropertyDescription("Thousandths of a core.") long millicores,
    @JsonPropertyDescription("Bytes of memory.") long bytes) {
  public static final Amounts ZERO = new Amounts(0, 0);

  /** Far above any cluster. */
  private static final BigDecimal LIMIT = new BigDecimal("1e15");

  /**
   * Reads the cpu and memory of a resource list; an absent one is 0.
   *
   * @throws IllegalArgumentException with a message for the user, if one is no quantity
   */
  public static Amounts of(@Nullable Map<String, Quantity> resources) {
    return resources == null
        ? ZERO
        : new Amounts(
            read("cpu", resources.get("cpu"), 3), read("memory", resources.get("memory"), 0));
  }

  /** What the scheduler reserves for a pod. */
  public static Amounts requestedBy(PodSpec pod) {
    Amounts sidecars = ZERO;
    Amounts starting = ZERO;
    for (Container container : requireNonNullElse(pod.getInitContainers(), List.<Container>of())) {
      Amounts withEarlier = sidecars.plus(requested(container.getResources()));
      starting = starting.max(withEarlier);
      sidecars = "Always".equals(container.getRestartPolicy()) ? withEarlier : sidecars;
    }
    Amounts running =
        pod.getContainers().stream()
            .map(container -> requested(container.getResources()))
            .reduce(sidecars, Amounts::plus);
    return running.max(starting).max(requested(pod.getResources())).plus(of(pod.getOverhead()));
  }

  public Amounts plus(Amounts other) {
    return new Amounts(
        saturated((double) millicores + other.millicores), saturated((double) bytes + other.bytes));
  }

  /** The count may be negative. */
  public Amounts times(long count) {
    return new Amounts(saturated((double) millicores * count), saturated((double) bytes * count));
  }

  /** How many of these fit in {@code room}, which may be overdrawn. */
  public long countIn(Amounts room) {
    return Math.max(
        0,
        Math.min(
            millicores == 0 ? Long.MAX_VALUE : room.millicores / millicores,
            bytes == 0 ? Long.MAX_VALUE : room.bytes / bytes));
  }

  private Amounts max(Amounts other) {
    return new Amounts(Math.max(millicores, other.millicores), Math.max(bytes, other.bytes));
  }

  /** A limit without a request is the request too. */
  private static Amounts requested(@Nullable ResourceRequirements resources) {
    Map<String, Quantity> requests = new HashMap<>();
    if (resources != null) {
      requests.putAll(requireNonNullElse(resources.getLimits(), Map.of()));
      requests.putAll(requireNonNullElse(resources.getRequests(), Map.of()));
    }
    return of(requests);
  }

  /** Exact up to 8 PiB; beyond that it must only not wrap around. */
  private static long saturated(double amount) {
    return (long) amount;
  }

  private static long read(String name, @Nullable Quantity quantity, int decimals) {
    if (quantity == null) {
      return 0;
    }
    String problem = name + " '" + quantity + "' is not a quantity such as 500m, 2 or 4Gi";
    // A long exponent would take minutes to expand.
    if (!quantity.toString().matches("\\+?[\\d.]{1,24}([eE][-+]?\\d{1,2}|[a-zA-Z]{1,2})?")) {
      throw new IllegalArgumentException(problem);
    }
    try {
      return quantity
          .getNumericalAmount()
          .movePointRight(decimals)
          .min(LIMIT)
          .setScale(0, RoundingMode.UP)
          .longValue();
    } catch (IllegalArgumentException | ArithmeticException e) {
      throw new IllegalArgumentException(problem, e);
    }
  }
}
