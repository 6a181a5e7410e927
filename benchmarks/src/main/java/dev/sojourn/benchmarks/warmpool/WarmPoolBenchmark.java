package dev.sojourn.benchmarks.warmpool;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sojourn.benchmarks.PercentageError;
import dev.sojourn.benchmarks.Plans;
import dev.sojourn.cli.input.Table;
import java.nio.file.Path;

/** Predicts each of Mahmoudi and Khazaei's AWS Lambda runs. The argument is the data folder. */
public final class WarmPoolBenchmark {
  private WarmPoolBenchmark() {}

  public static void main(String[] args) {
    if (args.length != 1) {
      System.err.println("usage: benchmarks/run warmpool DATA");
      System.exit(2);
    }
    Table runs = Table.read(Path.of(args[0], "lambda", "steady_state.csv"));
    var instances = new PercentageError();
    var idle = new PercentageError();
    var cold = new PercentageError();
    for (int row = 0; row < runs.size(); row++) {
      JsonNode plan =
          Plans.run(
              "warm-pool --rate %s --warm %ss --cold %ss --keep-warm %ss"
                  .formatted(
                      runs.text(row, runs.column("arrival_rate")),
                      runs.text(row, runs.column("warm_s")),
                      runs.text(row, runs.column("cold_s")),
                      runs.text(row, runs.column("expiry_s"))));
      instances.add(
          plan.get("meanInstances").asDouble(), runs.number(row, runs.column("instances")));
      idle.add(plan.get("meanIdle").asDouble(), runs.number(row, runs.column("idle")));
      cold.add(
          plan.get("coldStartProbability").asDouble(), runs.number(row, runs.column("p_cold")));
    }
    System.out.println(PercentageError.header());
    System.out.println(instances.row("Instances"));
    System.out.println(idle.row("Idle instances"));
    System.out.println(cold.row("Cold-start probability"));
  }
}
