package dev.sojourn.cli.rollout;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sojourn.cli.input.FunctionOptions;
import dev.sojourn.cli.output.OutputOption;
import dev.sojourn.cli.output.TextTable;
import dev.sojourn.crds.RolloutStatus;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code sojourn rollout history}. It only reads. */
@Command(
    name = "history",
    description = "Lists the templates that a function has had, oldest first.",
    footer = "  sojourn rollout history thumbnails")
final class HistoryCommand implements Runnable {
  @Mixin private FunctionOptions function = new FunctionOptions();
  @Mixin private OutputOption output = new OutputOption();

  /** Its components are the JSON keys. */
  record Entry(
      long number,
      String revision,
      String role,
      @Nullable String created,
      List<String> images,
      ObjectNode template) {}

  @Override
  public void run() {
    function.with((client, found) -> list(new RemoteRollout(client, found)));
  }

  private void list(RemoteRollout rollout) {
    RolloutStatus status = rollout.status();
    List<Entry> entries =
        rollout.history().stream()
            .map(
                stored ->
                    new Entry(
                        stored.number(),
                        stored.name(),
                        role(stored, status),
                        stored.created(),
                        stored.images(),
                        stored.template()))
            .toList();
    var table = new TextTable("Number", "Revision", "Role", "Created", "Images");
    entries.forEach(
        entry ->
            table.row(
                entry.number,
                entry.revision,
                entry.role,
                requireNonNullElse(entry.created, ""),
                String.join(", ", entry.images)));
    output.print(entries, table);
  }

  private static String role(StoredRevision stored, RolloutStatus status) {
    if (stored.name().equals(status.refused())) {
      return "refused";
    } else if (stored.name().equals(status.stable())) {
      return "stable";
    } else if (stored.name().equals(status.candidate())) {
      return "candidate";
    }
    return stored.wasStable() ? "superseded" : "dropped";
  }
}
