package dev.sojourn.cli.demo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.sojourn.cli.input.StopSignal;
import dev.sojourn.cli.output.OutputOption;
import dev.sojourn.cli.report.ReportOption;
import dev.sojourn.crds.FunctionService;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code sojourn demo}. */
@Command(
    name = "demo",
    description = {
      "Shows a sample function scale up, down, to zero and back, in about 90 seconds.",
      "It needs only Java, cleans up after itself, and leaves the report sojourn-demo.html."
    },
    footer = {"  sojourn demo", "  sojourn demo --cluster"})
public final class DemoCommand implements Callable<Integer> {
  @Option(
      names = "--cluster",
      description =
          "Run on a throw-away Kubernetes cluster: Kind where Docker runs, else a local one. Your"
              + " own kubeconfig is not used.")
  private boolean onCluster;

  @Option(
      names = {"-y", "--yes"},
      description = "Do not ask before installing the cluster.")
  private boolean yes;

  @Mixin private OutputOption output = new OutputOption();
  @Mixin private ReportOption report = new ReportOption();

  @Override
  public Integer call() throws IOException {
    report.defaultTo(Path.of("sojourn-demo.html"));
    String manifest = manifest();
    FunctionService function =
        new KubernetesSerialization().unmarshal(manifest, FunctionService.class);
    Narrator narrator = new Narrator(output::live);
    if (onCluster && !ClusterVenue.announce(narrator, yes)) {
      output.note("Nothing was installed.");
      return ExitCode.SOFTWARE;
    }
    try (StopSignal stop = new StopSignal();
        Venue venue =
            onCluster
                ? new ClusterVenue(manifest, function, narrator, stop)
                : new LocalVenue(function, narrator, stop)) {
      Optional<String> url = venue.open();
      if (url.isPresent()) {
        narrator.say(DemoOutcome.introduction(function, venue));
        narrator.say("It answers at " + url.get() + ". Ctrl-C stops the demo and cleans up.");
        Story story = new Story(narrator, stop);
        story.play(url.get());
        narrator.end();
        if (!story.chapters().isEmpty()) {
          DemoOutcome outcome =
              new DemoOutcome(function, venue, story.chapters(), narrator.timeline);
          output.print(outcome.summary(), "\n" + outcome.text());
          report.write(outcome::report);
        }
      }
    }
    return ExitCode.OK;
  }

  static String manifest() throws IOException {
    try (InputStream in = requireNonNull(DemoCommand.class.getResourceAsStream("function.yaml"))) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}
