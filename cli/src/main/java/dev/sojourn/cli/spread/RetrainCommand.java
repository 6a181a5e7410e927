package dev.sojourn.cli.spread;

import dev.sojourn.cli.input.ClusterOptions;
import dev.sojourn.cli.output.OutputOption;
import dev.sojourn.extender.cluster.Storage;
import dev.sojourn.extender.learning.Learned;
import dev.sojourn.mlmodels.model.ModelFile;
import dev.sojourn.mlmodels.model.Network;
import dev.sojourn.mlmodels.training.Retraining;
import dev.sojourn.mlmodels.usage.Row;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "retrain",
    description =
        "Trains on the rows recorded in the cluster, and installs the new model if it is better. The chart's CronJob runs it.",
    footer = "  sojourn model retrain --namespace sojourn-system")
final class RetrainCommand implements Runnable {
  record Result(
      int rows,
      boolean replaced,
      @Nullable Double currentError,
      @Nullable Double challengerError) {}

  @Option(
      names = {"-n", "--namespace"},
      description = "Where Sojourn is installed (default: ${DEFAULT-VALUE}).")
  private String namespace = "sojourn-system";

  @Option(
      names = "--prefix",
      description =
          "What the names of the release's objects start with (default: ${DEFAULT-VALUE}).")
  private String prefix = "sojourn";

  @Option(names = "--seed", description = "The same seed gives the same model (default: 1).")
  private long seed = 1;

  @Mixin private ClusterOptions cluster = new ClusterOptions();
  @Mixin private OutputOption output = new OutputOption();

  @Override
  public void run() {
    KubernetesClient client = cluster.connect();
    try (client) {
      retrain(new Storage(client, namespace, prefix + "-model", prefix + "-learned"));
    } catch (KubernetesClientException e) {
      throw ClusterOptions.failure(client, e);
    }
  }

  private void retrain(Storage storage) {
    List<Row> recorded = storage.learned().map(Learned::rows).orElse(List.of());
    if (recorded.size() < Retraining.MIN_ROWS) {
      output.print(
          new Result(recorded.size(), false, null, null),
          "Kept the model: %d rows are recorded in %s/%s, and retraining needs %d."
              .formatted(recorded.size(), namespace, storage.learnedName(), Retraining.MIN_ROWS));
      return;
    }
    Retraining outcome = Retraining.of(current(storage), RowsFile.shipped(), recorded, seed);
    if (outcome.isBetter()) {
      storage.saveModel(ModelFile.format(outcome.challenger()));
    }
    output.print(
        new Result(
            recorded.size(), outcome.isBetter(), outcome.currentError(), outcome.challengerError()),
        String.format(
            Locale.ROOT,
            "%s the model: on %d held-out rows its error is %.3f, and the new one's %.3f.",
            outcome.isBetter() ? "Replaced" : "Kept",
            outcome.heldOut(),
            outcome.currentError(),
            outcome.challengerError()));
  }

  private Network current(Storage storage) {
    try {
      return storage.model().map(ModelFile::parse).orElseGet(ModelFile::shipped);
    } catch (IllegalArgumentException e) {
      output.note("Comparing with the shipped model, as the installed one is " + e.getMessage());
      return ModelFile.shipped();
    }
  }
}
