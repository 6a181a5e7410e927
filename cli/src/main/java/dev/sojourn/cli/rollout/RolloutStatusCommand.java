package dev.sojourn.cli.rollout;

import static java.util.Objects.requireNonNullElse;

import dev.sojourn.cli.input.FunctionOptions;
import dev.sojourn.cli.input.Seconds;
import dev.sojourn.cli.output.OutputOption;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code sojourn rollout status}. It only reads. */
@Command(
    name = "status",
    description =
        "Tells where a function's rollout stands. It exits 1 if the function is stalled, as by a refused template.",
    footer = {
      "  sojourn rollout status thumbnails",
      "  kubectl apply -f function.yaml && sojourn rollout status thumbnails --wait"
    })
final class RolloutStatusCommand implements Runnable {
  @Mixin private FunctionOptions function = new FunctionOptions();

  @Option(
      names = {"-w", "--wait"},
      description = "Follow the rollout until it is complete, held or stalled.")
  private boolean wait;

  @Option(
      names = "--timeout",
      paramLabel = "DURATION",
      converter = Seconds.class,
      description = "Wait, but give up and exit 1 after this long. By default, there is no limit.")
  private @Nullable Double timeout;

  @Mixin private OutputOption output = new OutputOption();

  @Override
  public void run() {
    function.with((client, found) -> report(new RemoteRollout(client, found)));
  }

  private void report(RemoteRollout rollout) {
    boolean waits = wait || timeout != null;
    RolloutSummary summary = waits ? follow(rollout) : RolloutSummary.of(rollout.function());
    output.print(summary, summary.text());
    if (summary.state() == RolloutSummary.State.STALLED) {
      throw new IllegalStateException(
          summary.refused() == null
              ? rollout.name() + " is stalled"
              : "the template was refused; mend it, or run sojourn rollout undo " + rollout.name());
    }
    if (waits && summary.state() == RolloutSummary.State.PROGRESSING) {
      throw new IllegalStateException("the rollout has not ended in time");
    }
  }

  /** Prints a line for each new phase or share, and not for each new figure. */
  private RolloutSummary follow(RemoteRollout rollout) {
    Set<String> told = new HashSet<>();
    return RolloutSummary.of(
        rollout.await(
            seen -> {
              RolloutSummary now = RolloutSummary.of(seen);
              boolean ended = now.state() != RolloutSummary.State.PROGRESSING;
              if (!ended && told.add(now.candidate() + " " + now.phase() + " " + now.share())) {
                output.live(now.text());
              }
              return ended;
            },
            requireNonNullElse(timeout, Double.POSITIVE_INFINITY)));
  }
}
