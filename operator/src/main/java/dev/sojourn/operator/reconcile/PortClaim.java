package dev.sojourn.operator.reconcile;

import dev.sojourn.crds.PortTable;
import dev.sojourn.operator.cluster.Cache;
import dev.sojourn.operator.cluster.ClusterView;
import dev.sojourn.operator.objects.FunctionNetwork;
import io.fabric8.kubernetes.api.model.Service;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * A port that Services name. Tenants may edit those, so a claim only stands in for a port table
 * that is lost or out of date.
 *
 * @param function empty if it cannot be told whose port it is, so that nobody gets its callers
 */
record PortClaim(int port, Optional<String> function) {
  static List<PortClaim> in(ClusterView view) {
    Map<Integer, List<String>> claimants = new TreeMap<>();
    for (Service service : view.services().all()) {
      String key = Cache.key(service);
      FunctionNetwork.gatewayPort(service)
          .filter(port -> PortTable.covers(port) && key.equals(Cache.functionKey(service)))
          .ifPresent(port -> claimants.computeIfAbsent(port, first -> new ArrayList<>()).add(key));
    }
    return claimants.entrySet().stream()
        .map(entry -> settle(entry.getKey(), entry.getValue(), view))
        .toList();
  }

  /** A dispute is settled by the EndpointSlices, which the usual roles do not let tenants edit. */
  private static PortClaim settle(int port, List<String> claimants, ClusterView view) {
    List<String> credible =
        claimants.size() == 1
            ? claimants
            : claimants.stream().filter(key -> leadsTo(port, key, view)).toList();
    return new PortClaim(
        port, credible.size() == 1 ? Optional.of(credible.get(0)) : Optional.empty());
  }

  private static boolean leadsTo(int port, String function, ClusterView view) {
    return view.slices().ofFunction(function).stream()
        .flatMap(slice -> Stream.ofNullable(slice.getPorts()).flatMap(List::stream))
        .anyMatch(listed -> Integer.valueOf(port).equals(listed.getPort()));
  }
}
