package dev.sojourn.benchmarks.replicas;

import dev.sojourn.benchmarks.Markdown;
import java.nio.file.Path;
import java.util.Collection;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** {@code accuracy DATA} compares the chain with measured Knative runs; {@code speed} times it. */
public final class ReplicasBenchmark {
  private ReplicasBenchmark() {}

  public static void main(String[] args) throws RunnerException {
    if (args.length == 2 && args[0].equals("accuracy")) {
      KnativeRuns.compare(Path.of(args[1], "knative"));
    } else if (args.length == 1 && args[0].equals("speed")) {
      speed();
    } else {
      System.err.println("usage: benchmarks/run replicas accuracy DATA | speed");
      System.exit(2);
    }
  }

  private static void speed() throws RunnerException {
    System.out.println(
        Markdown.cell(
            "Mean ready pods at 50: banded %.6f, dense %.6f%n",
            SolveTimes.chain("50 7% 1s").solve().meanReady(),
            DenseChain.meanReady(SolveTimes.chain("50 7% 1s"))));
    Collection<RunResult> results =
        new Runner(
                new OptionsBuilder()
                    .include(SolveTimes.class.getName())
                    .verbosity(VerboseMode.SILENT)
                    .shouldFailOnError(true)
                    .build())
            .run();
    System.out.println(
        Markdown.header("Solver", "Maximum replicas, noise, pod start", "ms a solve"));
    for (RunResult result : results) {
      String name = result.getParams().getBenchmark();
      System.out.println(
          Markdown.cell(
              "| %s | %s | %.3f |",
              name.substring(name.lastIndexOf('.') + 1),
              result.getParams().getParam("setting"),
              result.getPrimaryResult().getScore()));
    }
  }
}
