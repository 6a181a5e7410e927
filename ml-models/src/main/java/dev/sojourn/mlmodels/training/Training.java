package dev.sojourn.mlmodels.training;

import dev.sojourn.mlmodels.model.Network;
import dev.sojourn.mlmodels.usage.Row;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Trains the network, and compares it with simpler models. The same seed gives the same result. */
public record Training(List<Row> rows, long seed) {
  private static final int MIN_ROWS = 20;
  private static final int MAX_ROWS = 20_000;

  /** How many times {@link #fit} and {@link #compare} together report progress. */
  public static final int STEPS =
      Recipe.SOJOURN.steps + Arrays.stream(Recipe.values()).mapToInt(recipe -> recipe.steps).sum();

  /**
   * One model's errors.
   *
   * @param leaveOneWorkloadOut null if the rows hold a single workload
   */
  public record Comparison(
      String model, Accuracy crossValidated, @Nullable Accuracy leaveOneWorkloadOut) {}

  public Training {
    rows = List.copyOf(rows);
    if (rows.size() < MIN_ROWS || rows.size() > MAX_ROWS) {
      throw new IllegalArgumentException(
          "training takes %d to %d rows, but there are %d"
              .formatted(MIN_ROWS, MAX_ROWS, rows.size()));
    }
    if (rows.stream().mapToDouble(Row::speed).distinct().count() == 1) {
      throw new IllegalArgumentException(
          "every row has the same speed, so there is nothing to learn");
    }
  }

  public Network fit(Runnable progress) {
    try (NetworkStack stack = new NetworkStack(Recipe.SOJOURN, List.of(rows), seed)) {
      stack.train(progress);
      return stack.export(0);
    }
  }

  /** Our network first, then the linear model, the thesis's network and the mean. */
  public List<Comparison> compare(Runnable progress) {
    List<Comparison> comparisons = new ArrayList<>();
    for (Recipe recipe : Recipe.values()) {
      comparisons.add(validate(recipe, progress));
    }
    List<List<Row>> sets = trainingSets();
    comparisons.add(
        judge(
            "mean",
            (set, heldOut) -> {
              double mean = sets.get(set).stream().mapToDouble(Row::speed).average().orElseThrow();
              return heldOut.stream().mapToDouble(row -> mean).toArray();
            }));
    return comparisons;
  }

  Comparison validate(Recipe recipe, Runnable progress) {
    try (NetworkStack stack = new NetworkStack(recipe, trainingSets(), seed)) {
      stack.train(progress);
      return judge(recipe.label, stack::predict);
    }
  }

  private List<List<Row>> trainingSets() {
    List<List<Row>> sets = new ArrayList<>(Folds.random(rows, seed).trainingSets());
    sets.addAll(Folds.byWorkload(rows).trainingSets());
    return sets;
  }

  private Comparison judge(String label, BiFunction<Integer, List<Row>, double[]> modelOfSet) {
    Folds random = Folds.random(rows, seed);
    Folds workloads = Folds.byWorkload(rows);
    return new Comparison(
        label,
        random.judge(modelOfSet),
        workloads.count() == 0
            ? null
            : workloads.judge((part, heldOut) -> modelOfSet.apply(random.count() + part, heldOut)));
  }
}
