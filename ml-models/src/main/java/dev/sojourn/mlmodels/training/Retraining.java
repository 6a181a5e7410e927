package dev.sojourn.mlmodels.training;

import static java.util.stream.Collectors.groupingBy;

import dev.sojourn.mlmodels.model.Features;
import dev.sojourn.mlmodels.model.Network;
import dev.sojourn.mlmodels.usage.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A challenger to the model in use, trained on rows recorded in a cluster. Both are judged on the
 * newest quarter of those rows, which the challenger has not seen: a random quarter would be near
 * copies of its training rows.
 *
 * @param currentError root mean square on the held-out rows, averaged over functions, as is the
 *     challenger's
 */
public record Retraining(
    Network challenger, int heldOut, double currentError, double challengerError) {
  public static final int MIN_ROWS = 80;

  /** A smaller gain may be luck. */
  private static final double REQUIRED_RATIO = 0.95;

  /** The recorded rows come oldest first. The shipped ones keep it right about other workloads. */
  public static Retraining of(Network current, List<Row> shipped, List<Row> recorded, long seed) {
    int split = recorded.size() - recorded.size() / 4;
    List<Row> rows = new ArrayList<>(shipped);
    rows.addAll(recorded.subList(0, split));
    Network challenger = new Training(rows, seed).fit(() -> {});
    List<Row> heldOut = recorded.subList(split, recorded.size());
    return new Retraining(
        challenger, heldOut.size(), error(current, heldOut), error(challenger, heldOut));
  }

  public boolean isBetter() {
    return challengerError < REQUIRED_RATIO * currentError;
  }

  /** Each function counts alike, or the one with most pods would choose the model for all. */
  private static double error(Network network, List<Row> rows) {
    return rows.stream().collect(groupingBy(Row::workload)).values().stream()
        .mapToDouble(own -> errorOfOne(network, own))
        .average()
        .orElseThrow();
  }

  private static double errorOfOne(Network network, List<Row> rows) {
    float[] speeds = network.predict(Features.of(rows));
    return Accuracy.of(
            rows, IntStream.range(0, speeds.length).mapToDouble(row -> speeds[row]).toArray())
        .rootMeanSquareError();
  }
}
