package dev.sojourn.benchmarks.advice;

import dev.sojourn.autoscaler.Compliance;
import dev.sojourn.benchmarks.Markdown;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.Names;
import dev.sojourn.operator.cpu.AdvicePacer;
import dev.sojourn.operator.cpu.CpuAdvisor;
import dev.sojourn.operator.reports.Round;
import dev.sojourn.operator.scaling.ScalingStatus;
import dev.sojourn.reports.Histogram;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.Outcomes;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Feeds the operator's CPU advisor ten minutes of one function whose load keeps changing, and asks
 * it for advice at the operator's pace.
 */
public final class AdviceBenchmark {
  private static final int SECONDS = 600;
  private static final int SWING_SECONDS = 120;
  private static final KubernetesSerialization YAML = new KubernetesSerialization();
  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

  private AdviceBenchmark() {}

  public static void main(String[] arguments) {
    System.out.println(
        Markdown.header(
            "CPU time of a request",
            "Service time",
            "Limit",
            "Pieces of advice",
            "CPU time of each",
            "Cores"));
    measure(0.1, 0.11, "1", 3);
    measure(0.02, 0.1, "500m", 10);
    measure(0.005, 0.05, "200m", 20);
  }

  private static void measure(double cpuTime, double serviceTime, String limit, double meanRate) {
    List<Pod> pods = List.of(pod(limit));
    List<String> advised = new ArrayList<>();
    CpuAdvisor advisor = new CpuAdvisor(key -> pods, advised::add);
    track(advisor, serviceTime);
    AdvicePacer pacer = new AdvicePacer(advisor, THREADS::getCurrentThreadCpuTime);
    long before = THREADS.getCurrentThreadCpuTime();
    for (int second = 0; second < SECONDS; second++) {
      double swing = 0.8 * Math.sin(2 * Math.PI * second / SWING_SECONDS);
      int requests = (int) Math.round(meanRate * (1 + swing));
      advisor.observe(new Round(second, second + 1, true, Map.of("shop/app", answered(requests))));
      advisor.sample(Map.of("pod", requests * cpuTime));
      if ((second + 1) % AdvicePacer.PERIOD.toSeconds() == 0) {
        pacer.turn();
      }
    }
    double spent = (THREADS.getCurrentThreadCpuTime() - before) / 1e9;
    System.out.println(
        Markdown.row(
            List.of(
                Markdown.cell("%.0f ms", 1000 * cpuTime),
                Markdown.cell("%.0f ms", 1000 * serviceTime),
                limit,
                Integer.toString(advised.size()),
                Markdown.cell("%.0f ms", 1000 * spent / advised.size()),
                Markdown.cell("%.3f", spent / SECONDS))));
  }

  private static void track(CpuAdvisor advisor, double serviceTime) {
    FunctionService function =
        YAML.unmarshal(
            """
            metadata: {namespace: shop, name: app}
            spec: {slo: {latency: 500ms}}
            status:
              decision: {replicas: 1}
              profile: {version: 1, serviceTime: %s, serviceTimeCv: 0.5, parallelism: 1, contention: 0, podStart: 5, keepWarm: 600}
            """
                .formatted(serviceTime),
            FunctionService.class);
    advisor.track(
        function,
        new ScalingStatus(
            Objects.requireNonNull(function.getStatus().decision()),
            "",
            function.getStatus().profile(),
            null,
            Compliance.UNKNOWN,
            null));
  }

  private static Pod pod(String limit) {
    return YAML.unmarshal(
        """
        metadata: {namespace: shop, name: app-1, uid: pod, resourceVersion: "1", labels: {%s: app}}
        spec: {containers: [{name: app, resources: {limits: {cpu: %s}}}]}
        status: {phase: Running, podIP: 10.0.0.1, conditions: [{type: Ready, status: "True"}]}
        """
            .formatted(Names.FUNCTION_LABEL, limit),
        Pod.class);
  }

  private static LoadReport answered(int requests) {
    LoadReport idle = LoadReport.idle(1);
    var outcomes = new Outcomes(Histogram.of(new double[requests]), requests, 0, 0, 0, 0, Map.of());
    return new LoadReport(
        1, idle.arrivals(), idle.occupancy(), outcomes, idle.service(), idle.batches(), List.of());
  }
}
