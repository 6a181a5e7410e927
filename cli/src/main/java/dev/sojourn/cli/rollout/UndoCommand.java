package dev.sojourn.cli.rollout;

import static java.util.stream.Collectors.joining;

import dev.sojourn.cli.input.BadInputException;
import dev.sojourn.cli.input.FunctionOptions;
import dev.sojourn.cli.output.OutputOption;
import dev.sojourn.crds.RolloutStatus;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code sojourn rollout undo}. It edits the spec, which is the only record of what is wanted. */
@Command(
    name = "undo",
    description =
        "Writes the last good template back to a function's spec. If Argo CD, Flux or Helm manages the function, it says what to change in Git instead, and exits 1.",
    footer = {
      "  sojourn rollout undo thumbnails",
      "  sojourn rollout undo thumbnails --to-revision 3"
    })
final class UndoCommand implements Runnable {
  @Mixin private FunctionOptions function = new FunctionOptions();

  @Option(
      names = "--to-revision",
      paramLabel = "REVISION",
      description = "A number or revision from sojourn rollout history.")
  private @Nullable String chosen;

  @Option(names = "--force", description = "Change the spec even if a tool will write it back.")
  private boolean force;

  @Mixin private OutputOption output = new OutputOption();

  /** Its components are the JSON keys. */
  record Undoing(
      String name,
      String namespace,
      String revision,
      boolean applied,
      @Nullable String managedBy,
      List<FieldChange> changes) {

    String text() {
      if (changes.isEmpty()) {
        return "%s already asks for revision %s.".formatted(name, revision);
      }
      String heading =
          applied
              ? "%s goes back to revision %s:".formatted(name, revision)
              : "%s manages %s, and would revert a change made here. To go back to revision %s, change its manifest in Git:"
                  .formatted(managedBy, name, revision);
      return heading + changes.stream().map(change -> "\n  " + change.text()).collect(joining());
    }
  }

  @Override
  public void run() {
    function.with((client, found) -> undo(new RemoteRollout(client, found)));
  }

  private void undo(RemoteRollout rollout) {
    ObjectMeta metadata = rollout.function().getMetadata();
    List<StoredRevision> history = rollout.history();
    StoredRevision target = chosen == null ? lastGood(rollout, history) : find(chosen, history);

    String tool = GitOpsTool.managing(metadata).map(GitOpsTool::name).orElse(null);
    // A restart is ordered here and not in Git, so it is undone here too.
    List<FieldChange> inSpec = target.templateChanges(rollout.function());
    boolean inGit = tool != null && !force && !inSpec.isEmpty();
    List<FieldChange> changes = inGit ? inSpec : target.changesTo(rollout.function());
    boolean applied = !inGit && !changes.isEmpty();
    if (applied) {
      rollout.restore(target);
    }
    var undoing =
        new Undoing(rollout.name(), metadata.getNamespace(), target.name(), applied, tool, changes);
    output.print(undoing, undoing.text());
    if (inGit) {
      throw new IllegalStateException("nothing was changed; --force changes the spec all the same");
    }
  }

  /**
   * The template that serves, if the spec asks for another. Otherwise the good one before it: never
   * one that was refused or dropped.
   */
  private static StoredRevision lastGood(RemoteRollout rollout, List<StoredRevision> history) {
    RolloutStatus status = rollout.status();
    String serving =
        status.phase().equals(RolloutStatus.ROLLING_BACK) ? status.candidate() : status.stable();
    return history.stream()
        .filter(stored -> stored.wasStable() || stored.name().equals(serving))
        .filter(stored -> !stored.name().equals(status.refused()))
        .filter(stored -> !stored.changesTo(rollout.function()).isEmpty())
        .max(
            Comparator.comparing((StoredRevision stored) -> stored.name().equals(serving))
                .thenComparingLong(StoredRevision::number))
        .orElseThrow(
            () ->
                new IllegalStateException(
                    rollout.name() + " has no earlier good template to go back to"));
  }

  private static StoredRevision find(String chosen, List<StoredRevision> history) {
    return history.stream()
        .filter(
            stored ->
                stored.name().equals(chosen) || String.valueOf(stored.number()).equals(chosen))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "there is no revision " + chosen + "; sojourn rollout history lists them"));
  }
}
