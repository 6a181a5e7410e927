package dev.sojourn.benchmarks.scenarios;

import dev.sojourn.benchmarks.Markdown;
import dev.sojourn.benchmarks.scenarios.Scenario.Verdict;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * Runs functions that misbehave, and prints whether Sojourn coped and told the truth. The arguments
 * choose scenarios, such as {@code 32 34b chat}. It exits with 1 if one fails.
 */
public final class ScenariosBenchmark {
  /** The work is emulated, so two cores can carry this many scenarios. */
  private static final int AT_ONCE = 3;

  /** Starting processes is real work, so the scenarios do not all begin together. */
  private static final int STAGGER_SECONDS = 3;

  private static final List<Scenario> ALL =
      Stream.of(Faults.SCENARIOS, Streams.SCENARIOS, Scaling.SCENARIOS, List.of(Chat.SCENARIO))
          .flatMap(List::stream)
          .sorted(Comparator.comparing(Scenario::id))
          .toList();

  private ScenariosBenchmark() {}

  public static void main(String[] arguments) throws IOException, InterruptedException {
    for (String argument : arguments) {
      if (ALL.stream().noneMatch(scenario -> scenario.chosenBy(argument))) {
        System.err.println(
            "there is no scenario "
                + argument
                + "; choose among "
                + ALL.stream().map(Scenario::id).toList());
        System.exit(2);
      }
    }
    List<Scenario> chosen =
        ALL.stream()
            .filter(one -> arguments.length == 0 || Stream.of(arguments).anyMatch(one::chosenBy))
            .toList();
    if (chosen.contains(Chat.SCENARIO)) {
      Chat.install();
    }
    Path folder = Files.createTempDirectory("sojourn-scenarios");
    List<Result> results = runAll(chosen, folder);
    System.out.println(Result.HEADER);
    results.forEach(result -> System.out.println(result.row()));
    System.out.println(
        Markdown.cell(
            "%nThe load generators were at most %.0f ms late. The manifests and logs are in %s",
            1000 * results.stream().mapToDouble(Result::maxLag).max().orElse(0), folder));
    System.exit(results.stream().allMatch(Result::passed) ? 0 : 1);
  }

  private static List<Result> runAll(List<Scenario> scenarios, Path folder)
      throws InterruptedException {
    ExecutorService threads = Executors.newFixedThreadPool(AT_ONCE);
    List<CompletableFuture<Result>> results = new ArrayList<>();
    for (Scenario scenario :
        scenarios.stream().sorted(Comparator.comparing(Scenario::seconds).reversed()).toList()) {
      results.add(CompletableFuture.supplyAsync(() -> run(scenario, folder), threads));
      TimeUnit.SECONDS.sleep(STAGGER_SECONDS);
    }
    threads.shutdown();
    return results.stream()
        .map(CompletableFuture::join)
        .sorted(Comparator.comparing(result -> result.scenario().id()))
        .toList();
  }

  private static Result run(Scenario scenario, Path folder) {
    Result result;
    try (Trial trial = new Trial(Files.createDirectory(folder.resolve(scenario.id())))) {
      Verdict verdict = scenario.script().play(trial);
      result =
          new Result(
              scenario,
              verdict,
              trial.sojourn.misses(),
              trial.callersMisses(),
              trial.sojourn.mostPods(),
              trial.maxLag());
    } catch (IOException | InterruptedException | RuntimeException e) {
      e.printStackTrace();
      result = Result.notRun(scenario, e);
    }
    System.err.println(scenario.id() + (result.passed() ? " passed" : " failed"));
    return result;
  }
}
