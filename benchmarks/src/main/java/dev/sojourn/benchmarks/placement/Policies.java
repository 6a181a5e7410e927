package dev.sojourn.benchmarks.placement;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sojourn.cli.spread.Agents;
import dev.sojourn.extender.placement.FunctionPod;
import dev.sojourn.mlmodels.usage.ResourceProfile;
import dev.sojourn.mlmodels.usage.Row;
import dev.sojourn.mlmodels.usage.Statistic;
import dev.sojourn.mlmodels.usage.Usage;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.io.IOException;
import java.util.List;

/**
 * Where each policy puts a mix's functions, as a placement of {@link Trial}.
 *
 * @param rows the source of the functions' profiles, which were measured alone on one core
 */
record Policies(
    KubernetesClient client, Pods pods, Agents agents, List<String> nodes, List<Row> rows) {

  int scheduledBy(String scheduler, Mix mix) {
    int placement = 0;
    for (int index = 0; index < mix.functions().size(); index++) {
      Mix.Function function = mix.functions().get(index);
      String profile =
          new ObjectMapper().valueToTree(ResourceProfile.of(profile(function))).toString();
      Pod pod = pods.schedule(function, profile, scheduler);
      placement |= nodes.indexOf(pod.getSpec().getNodeName()) << index;
    }
    pods.removeScheduled();
    return placement;
  }

  /** With the same fresh statistics and profiles as Smart Spread, and counting its own pods too. */
  int leastCpu(Mix mix) throws IOException {
    double[] used = new double[nodes.size()];
    for (int node = 0; node < used.length; node++) {
      used[node] = agents.sample(nodes.get(node)).own().get(Statistic.CPU_TIME);
    }
    int placement = 0;
    for (int index = 0; index < mix.functions().size(); index++) {
      int node = used[0] <= used[1] ? 0 : 1;
      used[node] += profile(mix.functions().get(index)).get(Statistic.CPU_TIME);
      placement |= node << index;
    }
    return placement;
  }

  /** Both on the node with the most CPU requested. */
  int binPacking() {
    return requested(nodes.get(0)) >= requested(nodes.get(1)) ? 0 : Trial.PLACEMENTS - 1;
  }

  private double requested(String node) {
    return client
        .pods()
        .inAnyNamespace()
        .withField("spec.nodeName", node)
        .list()
        .getItems()
        .stream()
        .mapToDouble(pod -> FunctionPod.of(pod).cpuRequest())
        .sum();
  }

  private Usage profile(Mix.Function function) {
    return rows.stream()
        .filter(row -> row.workload().equals(function.workload().label()))
        .filter(row -> row.cpuLimit() == function.cpuLimit() && row.node().cores() == 1)
        .findFirst()
        .orElseThrow()
        .profile();
  }
}
