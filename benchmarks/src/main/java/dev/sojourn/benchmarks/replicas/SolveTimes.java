package dev.sojourn.benchmarks.replicas;

import dev.sojourn.queueing.replicas.ClusterChain;
import dev.sojourn.queueing.replicas.Evaluator;
import dev.sojourn.queueing.replicas.ObservedMetric;
import dev.sojourn.queueing.replicas.Provisioning;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** One solve, from the inputs to the mean of the ready pods. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 2, time = 600, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 3, time = 400, timeUnit = TimeUnit.MILLISECONDS)
public class SolveTimes {
  @State(Scope.Benchmark)
  public static class AnySize {
    @Param({"50 7% 1s", "50 7% 30s", "1000 0.5% 1s", "1000 7% 1s", "1000 7% 30s"})
    public String setting = "50 7% 1s";

    ClusterChain chain = chain(setting);

    @Setup
    public void build() {
      chain = chain(setting);
    }
  }

  /** A dense matrix for 1,000 replicas would take 8 TB. */
  @State(Scope.Benchmark)
  public static class Small {
    @Param("50 7% 1s")
    public String setting = "50 7% 1s";
  }

  @Benchmark
  public double banded(AnySize state) {
    return state.chain.solve().meanReady();
  }

  @Benchmark
  @BenchmarkMode(Mode.SingleShotTime)
  @Warmup(iterations = 1)
  @Measurement(iterations = 1)
  public double dense(Small state) {
    return DenseChain.meanReady(chain(state.setting));
  }

  /**
   * A concurrency metric, which feeds back into the order and so is the harder case, at a load that
   * needs about nine tenths of the maximum.
   */
  static ClusterChain chain(String setting) {
    String[] parts = setting.split("[%s]? |s$", -1);
    int max = Integer.parseInt(parts[0]);
    double rate = 0.6 * max;
    return new ClusterChain(
        new ObservedMetric(
            pods -> rate * (0.75 + 0.5 * rate / pods), Double.parseDouble(parts[1]) / 100),
        new Evaluator(0.7, 1, max, 2),
        new Provisioning(2, Double.parseDouble(parts[2]), 0.5));
  }
}
