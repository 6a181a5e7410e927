package dev.sojourn.queueing.replicas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.sojourn.queueing.distribution.Distribution;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PodQueueTest {
  private static final Distribution WORK = Distribution.lognormal(1, 0.5);

  @Test
  void oneSlotPodsFollowErlangsDelayFormula() {
    Latency latency = new PodQueue(Distribution.exponential(1), 1, held -> 1).latency(4, 3.2, 1);

    assertThat(latency.mean()).isCloseTo(1 + 0.596432 / 0.8, within(1e-5));
  }

  @Test
  void oneServerHasAnExponentialResponseTime() {
    Latency latency = new PodQueue(Distribution.exponential(1), 1, held -> 1).latency(1, 0.5, 1);

    assertThat(latency.missRatio(6)).isCloseTo(Math.exp(-3), withinPercentage(0.1));
    assertThat(latency.quantile(0.99)).isCloseTo(2 * Math.log(100), withinPercentage(0.1));
  }

  @Test
  void overloadMissesEverything() {
    Latency latency = new PodQueue(WORK, 4, held -> held).latency(3, 3, 1);

    assertThat(latency.missRatio(1000)).isEqualTo(1);
    assertThat(latency.quantile(0.5)).isInfinite();
  }

  @Test
  void manyRequestsAtOnceDoNotOverflow() {
    assertThat(new PodQueue(WORK, 1000, held -> 1).latency(100, 50_000, 1).mean())
        .isCloseTo(1, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({"1, 0.6, 1", "3, 0.8, 1", "10, 0.85, 1", "10, 0.7, 5"})
  void agreesWithASimulationOfSharedCores(int pods, double load, int batch) {
    Distribution simulated = simulate(pods, load * pods, batch);

    Latency latency = new PodQueue(WORK, 4, held -> held).latency(pods, load * pods, batch);

    assertThat(latency.mean()).isCloseTo(simulated.mean(), withinPercentage(7));
    assertThat(latency.quantile(0.95)).isCloseTo(simulated.quantile(0.95), withinPercentage(10));
  }

  /** A request is its remaining work and its arrival time. */
  private static Distribution simulate(int count, double rate, int batch) {
    var random = new SplittableRandom(1);
    List<List<double[]>> pods =
        Stream.<List<double[]>>generate(ArrayList::new).limit(count).toList();
    var line = new ArrayDeque<Double>();
    var latencies = new ArrayList<Double>();
    double now = 0;
    double arrival = 0;
    while (latencies.size() < 100_000) {
      double step = arrival - now;
      for (List<double[]> pod : pods) {
        for (double[] request : pod) {
          step = Math.min(step, request[0] * pod.size());
        }
      }
      now += step;
      for (List<double[]> pod : pods) {
        double served = step / pod.size();
        for (int i = pod.size() - 1; i >= 0; i--) {
          pod.get(i)[0] -= served;
          if (pod.get(i)[0] < 1e-9) {
            latencies.add(now - pod.remove(i)[1]);
          }
        }
      }
      if (now >= arrival - 1e-9) {
        line.addAll(Collections.nCopies(batch, now));
        arrival = now + random.nextExponential() * batch / rate;
      }
      while (!line.isEmpty() && pods.stream().anyMatch(pod -> pod.size() < 4)) {
        Collections.min(pods, Comparator.comparingInt(List::size))
            .add(new double[] {WORK.sample(random), line.remove()});
      }
    }
    return Distribution.empirical(latencies.stream().mapToDouble(time -> time).toArray());
  }
}
