package dev.sojourn.mlmodels.training;

import dev.sojourn.mlmodels.usage.Row;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How well predictions fit rows that the model did not train on.
 *
 * @param pairsRight of the pairs of nodes that differ by a tenth or more for one workload, limit
 *     and node size, the share in which the faster was chosen; null if there is no such pair
 */
public record Accuracy(double r2, double rootMeanSquareError, @Nullable Double pairsRight) {
  private static final double CLEAR_DIFFERENCE = 1.1;

  static Accuracy of(List<Row> rows, double[] predicted) {
    double mean = rows.stream().mapToDouble(Row::speed).average().orElseThrow();
    double variation = rows.stream().mapToDouble(row -> Math.pow(row.speed() - mean, 2)).sum();
    double error =
        IntStream.range(0, rows.size())
            .mapToDouble(row -> Math.pow(rows.get(row).speed() - predicted[row], 2))
            .sum();
    return new Accuracy(
        1 - error / variation, Math.sqrt(error / rows.size()), pairsRight(rows, predicted));
  }

  private static @Nullable Double pairsRight(List<Row> rows, double[] predicted) {
    long pairs = 0;
    double right = 0;
    for (int faster = 0; faster < rows.size(); faster++) {
      for (int slower = 0; slower < rows.size(); slower++) {
        if (clearlyFaster(rows.get(faster), rows.get(slower))) {
          pairs++;
          // A tie is a toss of a coin.
          right += (1 + Math.signum(predicted[faster] - predicted[slower])) / 2;
        }
      }
    }
    return pairs == 0 ? null : right / pairs;
  }

  private static boolean clearlyFaster(Row one, Row other) {
    return one.speed() > other.speed()
        && one.speed() >= CLEAR_DIFFERENCE * other.speed()
        && one.cpuLimit() == other.cpuLimit()
        && one.node().cores() == other.node().cores()
        && one.workload().equals(other.workload());
  }
}
