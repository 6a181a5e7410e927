package dev.sojourn.cli.simulate;

import dev.sojourn.cli.input.BadInputException;
import dev.sojourn.cli.input.Manifests;
import dev.sojourn.cli.output.OutputOption;
import dev.sojourn.cli.output.Progress;
import dev.sojourn.cli.report.ReportOption;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.FunctionServiceSpec;
import dev.sojourn.simulator.cluster.Limits;
import dev.sojourn.simulator.cluster.Scenario;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code sojourn simulate}. */
@Command(
    name = "simulate",
    description = "Compares Sojourn with Knative and the HPA on your traffic, without a cluster.",
    footer =
        "  sojourn simulate examples/thumbnails.yaml --trace examples/traffic.csv \\%n"
            + "      --service-time lognormal:50ms,0.5 --policy all --tune --report r.html")
public final class SimulateCommand implements Runnable {
  private static final int MAX_REPLICATIONS = 1000;

  /** One scenario to run the policies in. */
  private record Variant(
      Result.@Nullable Swept swept,
      FunctionServiceSpec spec,
      Scenario scenario,
      @Nullable Double target,
      @Nullable Double hold,
      long seed,
      Instant start) {}

  @Parameters(paramLabel = "FILE", description = "A manifest with one FunctionService.")
  private Path file = Path.of("");

  @Mixin private final ScenarioOptions options = new ScenarioOptions();

  @Option(
      names = "--policy",
      split = ",",
      paramLabel = "NAME",
      description =
          "sojourn (the default), knative, knative-rps, hpa, fixed, or all five with all; also"
              + " clairvoyant and lambda.")
  private List<String> policyNames = List.of("sojourn");

  @Option(
      names = "--tune",
      description =
          "Gives each peer, with hindsight, the cheapest target, minimum, hold and concurrency limit"
              + " that hold the SLO.")
  private boolean tune;

  @Option(
      names = "--replications",
      paramLabel = "N",
      description = "Runs with consecutive seeds, for confidence intervals (default: 1).")
  private int replications = 1;

  @Option(
      names = "--sweep",
      paramLabel = "NAME=VALUES",
      converter = Sweep.Converter.class,
      description = "Tries a flag or a field: rate=10,20 or spec.scaling.keepWarm=1m,10m.")
  private @Nullable Sweep sweep;

  @Option(names = "--timeline", description = "Adds the course over time to the JSON.")
  private boolean timeline;

  @Mixin private final Prices prices = new Prices();
  @Mixin private final OutputOption output = new OutputOption();
  @Mixin private final ReportOption report = new ReportOption();

  @Override
  public void run() {
    List<PolicyName> policies = PolicyName.parse(policyNames);
    FunctionService function = Manifests.function(file);
    List<Variant> variants = variants(function);
    check(policies, variants);
    List<String> assumed = options.pods.assumptions(function.getSpec().batching() != null);
    String caveat =
        assumed.isEmpty()
            ? ""
            : "Assuming " + String.join(" ", assumed) + "; give your function's own.";
    if (!caveat.isEmpty()) {
      output.note(caveat);
    }

    List<Runs> all = new ArrayList<>();
    List<Result> results = new ArrayList<>();
    long percents = 100L * variants.size() * policies.size() * replications;
    try (Progress progress = new Progress("Simulating", percents)) {
      for (Variant variant : variants) {
        List<Long> seeds =
            LongStream.range(0, replications).mapToObj(i -> variant.seed() + i).toList();
        Comparison comparison =
            new Comparison(
                variant.spec(), variant.scenario(), variant.start(), seeds, progress::step);
        for (PolicyName policy : policies) {
          Runs runs = comparison.run(policy, variant.target(), variant.hold(), tune);
          results.add(Result.of(runs, variant.swept(), prices, timeline));
          if (sweep == null) {
            all.add(runs);
          }
        }
      }
    }

    String name = function.getMetadata().getName();
    String setting =
        sweep == null
            ? Summary.setting(name, variants.get(0).scenario(), replications)
            : "Simulated " + name + " for each value of " + sweep.name() + ".";
    output.print(results, setting + "\n\n" + Summary.table(results));
    Summary.remarks(results).forEach(output::note);
    report.write(() -> SimulationReport.of(name, setting + " " + caveat, all, results));
  }

  /** All are built before any is run, so that a bad value is refused at once. */
  private List<Variant> variants(FunctionService function) {
    if (sweep == null) {
      return List.of(variant(null, function));
    }
    List<Variant> variants = new ArrayList<>();
    for (String value : sweep.values()) {
      FunctionService changed = sweep.apply(value, options, function, file);
      variants.add(variant(new Result.Swept(sweep.name(), value), changed));
    }
    return variants;
  }

  private Variant variant(Result.@Nullable Swept swept, FunctionService function) {
    if (options.target != null && options.target <= 0) {
      throw new BadInputException("--target must be more than 0");
    }
    FunctionServiceSpec spec = function.getSpec();
    return new Variant(
        swept,
        spec,
        options.scenario(spec),
        options.target,
        options.hold,
        options.traffic.seed(),
        options.start);
  }

  private void check(List<PolicyName> policies, List<Variant> variants) {
    prices.check();
    if (replications < 1 || replications > MAX_REPLICATIONS) {
      throw new BadInputException("--replications must be from 1 to " + MAX_REPLICATIONS);
    }
    long peers = policies.stream().filter(policy -> policy.peer != null).count();
    if (options.target != null && (tune || peers != 1)) {
      throw new BadInputException(
          "--target needs exactly one of knative, knative-rps, hpa, fixed and clairvoyant, and no --tune");
    }
    boolean holders = policies.stream().anyMatch(each -> each.peer != null && each.peer.hasHold());
    if (options.hold != null && (tune || !holders)) {
      throw new BadInputException("--hold needs knative, knative-rps or hpa, and no --tune");
    }
    if (policies.contains(PolicyName.FIXED)) {
      variants.forEach(SimulateCommand::checkCount);
    }
  }

  private static void checkCount(Variant variant) {
    Double count = variant.target();
    Limits limits = variant.scenario().limits();
    if (count != null && count != limits.clamp(count.intValue())) {
      throw new BadInputException(
          "--target for fixed must be a whole number of pods from %d to %d, as spec.scaling allows"
              .formatted(Math.max(1, limits.minReplicas()), limits.maxReplicas()));
    }
  }
}
