package dev.sojourn.mlmodels.training;

import dev.sojourn.mlmodels.usage.Row;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/**
 * A split of rows into parts, each of which is predicted by a model that trained on the others.
 *
 * @param parts the part of each row
 */
record Folds(List<Row> rows, List<Integer> parts, int count) {
  private static final int RANDOM_PARTS = 5;

  /** Past this many workloads, several are left out together. */
  private static final int MAX_PARTS = 40;

  static Folds random(List<Row> rows, long seed) {
    List<Integer> parts =
        new ArrayList<>(
            IntStream.range(0, rows.size()).mapToObj(row -> row % RANDOM_PARTS).toList());
    Collections.shuffle(parts, new Random(seed));
    return new Folds(rows, parts, RANDOM_PARTS);
  }

  /** No parts if there is but one workload. */
  static Folds byWorkload(List<Row> rows) {
    List<String> workloads = rows.stream().map(Row::workload).distinct().toList();
    List<Integer> parts =
        rows.stream().map(row -> workloads.indexOf(row.workload()) % MAX_PARTS).toList();
    return new Folds(rows, parts, workloads.size() < 2 ? 0 : Math.min(MAX_PARTS, workloads.size()));
  }

  List<List<Row>> trainingSets() {
    return IntStream.range(0, count)
        .mapToObj(
            part ->
                IntStream.range(0, rows.size())
                    .filter(row -> parts.get(row) != part)
                    .mapToObj(rows::get)
                    .toList())
        .toList();
  }

  /** Asks each part's model about that part's rows. */
  Accuracy judge(BiFunction<Integer, List<Row>, double[]> model) {
    double[] predicted = new double[rows.size()];
    for (int part = 0; part < count; part++) {
      int heldOut = part;
      int[] members =
          IntStream.range(0, rows.size()).filter(row -> parts.get(row) == heldOut).toArray();
      double[] speeds = model.apply(part, IntStream.of(members).mapToObj(rows::get).toList());
      for (int member = 0; member < members.length; member++) {
        predicted[members[member]] = speeds[member];
      }
    }
    return Accuracy.of(rows, predicted);
  }
}
