package dev.sojourn.cli.plan;

import dev.sojourn.cli.input.Table;
import dev.sojourn.queueing.bidding.FinishedJob;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Reads a table of finished spot jobs. */
final class JobHistory {
  private static final int LEAST_JOBS = 10;

  private JobHistory() {}

  static List<FinishedJob> read(Path file) {
    Table table = Table.read(file);
    double[] bids = table.numbers(table.column("bid"));
    double[] slowdowns = slowdowns(table, file);
    List<FinishedJob> jobs = new ArrayList<>();
    for (int row = 0; row < table.size(); row++) {
      try {
        jobs.add(new FinishedJob(bids[row], slowdowns[row]));
      } catch (IllegalArgumentException e) {
        throw table.error(row, String.valueOf(e.getMessage()));
      }
    }
    Flags.refuseIf(
        jobs.size() < LEAST_JOBS,
        file + " needs at least " + LEAST_JOBS + " jobs to learn from, and has " + jobs.size());
    return jobs;
  }

  private static double[] slowdowns(Table table, Path file) {
    if (table.find("slowdown").isPresent()) {
      return table.numbers(table.column("slowdown"));
    }
    double[] responses =
        table.seconds(
            table.column("slowdown", "response_time", "response_time_s", "response_time_ms"));
    double[] services =
        table.seconds(table.column("service_time", "service_time_s", "service_time_ms"));
    double meanService = Arrays.stream(services).average().orElseThrow();
    Flags.refuseIf(
        meanService <= 0 || Arrays.stream(services).anyMatch(time -> time < 0),
        file + ": service times must be above 0");
    return Arrays.stream(responses).map(time -> time / meanService).toArray();
  }
}
