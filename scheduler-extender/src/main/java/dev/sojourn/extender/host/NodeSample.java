package dev.sojourn.extender.host;

import static java.util.Objects.requireNonNull;

import dev.sojourn.mlmodels.usage.NodeLoad;
import dev.sojourn.mlmodels.usage.Usage;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/**
 * What an agent reports of the last {@link #SECONDS} seconds.
 *
 * @param kernel the boot id, equal on nodes that share a kernel
 * @param own for each core
 * @param machineWide for each core; the node's own only if no other node has this kernel
 * @param pods by UID, and not normalised
 */
public record NodeSample(
    String node,
    String kernel,
    double cores,
    Usage own,
    Usage machineWide,
    Map<String, Usage> pods) {
  public static final int SECONDS = 2;

  public NodeSample {
    requireNonNull(node, "node");
    requireNonNull(kernel, "kernel");
    requireNonNull(own, "own");
    requireNonNull(machineWide, "machineWide");
    pods = Map.copyOf(pods);
  }

  public static NodeSample between(String node, Host host, Reading earlier, Reading later) {
    int cores = host.cores().cardinality();
    return new NodeSample(
        node,
        host.proc().bootId(),
        cores,
        later.ownSince(earlier).perCore(cores),
        host.sharesKernel() ? Usage.UNKNOWN : later.machineWideSince(earlier).perCore(cores),
        later.podsSince(earlier));
  }

  public NodeLoad load(boolean kernelIsShared) {
    return new NodeLoad(cores, kernelIsShared ? own : own.orElse(machineWide));
  }

  public NodeSample withPodsAmong(Set<String> uids) {
    Map<String, Usage> kept = new HashMap<>(pods);
    kept.keySet().retainAll(uids);
    return new NodeSample(node, kernel, cores, own, machineWide, kept);
  }
}
