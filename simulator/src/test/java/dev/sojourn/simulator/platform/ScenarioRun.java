package dev.sojourn.simulator.platform;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sojourn.autoscaler.Decision;
import dev.sojourn.reports.ClassLoad;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.Outcomes;
import dev.sojourn.simulator.cluster.Cluster;
import dev.sojourn.simulator.cluster.Pod;
import dev.sojourn.simulator.cluster.Policy;
import dev.sojourn.simulator.cluster.RequestHistory;
import dev.sojourn.simulator.cluster.Scenario;
import dev.sojourn.simulator.cluster.Simulation;
import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/** One seed of a scenario under Sojourn: what callers saw, what was reported, what was decided. */
final class ScenarioRun {
  private static final int SEEDS = 3;
  private static final int TIMELINE_ROWS = 60;

  /** The pods half-way through a second, when that second's decision has been carried out. */
  private record Pods(int ordered, List<Integer> ready, List<Integer> starting) {}

  private final Scenario scenario;
  private final NavigableMap<Double, Decision> decisions = new TreeMap<>();
  private final List<Pods> podsBySecond = new ArrayList<>();
  private final Map<String, Outcomes> reportedByClass = new TreeMap<>();
  private final Map<Integer, Integer> restartsByPod = new TreeMap<>();
  private final RequestHistory requests;

  private ScenarioRun(Scenario scenario, long seed) {
    this.scenario = scenario;
    this.requests = Simulation.record(scenario, this::install, seed).requests();
  }

  /**
   * Runs a few seeds. In each, the load reports must give the callers' own miss ratio to within one
   * point, and the conditions must hold. A failure shows the run's timeline.
   */
  static void check(Scenario scenario, Consumer<ScenarioRun> conditions) {
    for (long seed = 1; seed <= SEEDS; seed++) {
      ScenarioRun run = new ScenarioRun(scenario, seed);
      try {
        assertThat(run.reportedMissRatio())
            .as("the miss ratio in the load reports")
            .isCloseTo(run.requests.missRatio(), within(0.01));
        conditions.accept(run);
      } catch (AssertionError e) {
        throw new AssertionError("Seed " + seed + ": " + e.getMessage() + "\n" + run.timeline(), e);
      }
    }
  }

  private Policy.Platform install(Cluster cluster, Scenario given, RandomGenerator random) {
    Policy.Platform platform =
        SojournPolicy.of(given)
            .observedBy((decision, time) -> decisions.put(time, decision))
            .install(cluster, given, random);
    ((GatewayRouter) platform.router()).subscribe(this::count);
    for (int second = 0; second < given.arrivals().duration(); second++) {
      cluster.at(second + 0.5, () -> sample(cluster));
    }
    return platform;
  }

  private void count(LoadReport report) {
    for (ClassLoad part : report.byClass()) {
      reportedByClass.merge(part.name(), part.outcomes(), Outcomes::merge);
    }
  }

  private void sample(Cluster cluster) {
    podsBySecond.add(
        new Pods(
            cluster.ordered(),
            cluster.ready().stream().map(Pod::id).toList(),
            cluster.starting().stream().map(Pod::id).toList()));
    cluster.starting().forEach(pod -> restartsByPod.put(pod.id(), pod.restarts()));
  }

  RequestHistory requests() {
    return requests;
  }

  /** The requests that arrived in a span of time. */
  RequestHistory requests(double from, double to) {
    return requests.between(from, to);
  }

  double reportedMissRatio() {
    return missRatio(reportedByClass.values().stream().reduce(Outcomes.NONE, Outcomes::merge));
  }

  double reportedMissRatio(String requestClass) {
    return missRatio(requireNonNull(reportedByClass.get(requestClass)));
  }

  private static double missRatio(Outcomes outcomes) {
    return (double) outcomes.sloMisses() / outcomes.sloSamples();
  }

  /** The pods that were starting or ready, over these seconds. */
  IntSummaryStatistics pods(int from, int to) {
    return podsBySecond.subList(from, to).stream().mapToInt(Pods::ordered).summaryStatistics();
  }

  int mostPods() {
    return pods(0, podsBySecond.size()).getMax();
  }

  /** The ids of the pods that were starting or ready in this second. */
  List<Integer> podsAt(int second) {
    List<Integer> ids = new ArrayList<>(podsBySecond.get(second).ready());
    ids.addAll(podsBySecond.get(second).starting());
    return ids;
  }

  int deaths() {
    return restartsByPod.values().stream().mapToInt(Integer::intValue).sum();
  }

  Decision decisionAt(double time) {
    return requireNonNull(decisions.floorEntry(time)).getValue();
  }

  List<Decision> decisions(double from, double to) {
    return List.copyOf(decisions.subMap(from, to).values());
  }

  /** The pods that any decision named for replacement. */
  List<String> replaced() {
    return decisions.values().stream().map(Decision::replace).filter(pod -> pod != null).toList();
  }

  String timeline() {
    StringBuilder text = new StringBuilder(" time  pods  limit  missed  reason\n");
    int seconds = podsBySecond.size();
    int step = (int) Math.ceil(scenario.arrivals().duration() / TIMELINE_ROWS);
    for (int from = 0; from < seconds; from += step) {
      int last = Math.min(from + step, seconds) - 1;
      Pods pods = podsBySecond.get(last);
      RequestHistory arrived = requests(from, last + 1);
      Decision decision = decisionAt(Math.max(last + 0.5, decisions.firstKey()));
      text.append(
          "%5d %2d/%-2d %3d+%-3d %3d/%-3d %s%n"
              .formatted(
                  last + 1,
                  pods.ready().size(),
                  pods.ordered(),
                  decision.concurrencyLimit(),
                  decision.streamSlots(),
                  arrived.misses(),
                  arrived.count(),
                  decision.reason()));
    }
    return text + "Requests by pod: " + requests.byPod() + "; replaced: " + replaced();
  }
}
