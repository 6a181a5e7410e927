package dev.sojourn.extender.cluster;

import dev.sojourn.extender.learning.Learned;
import dev.sojourn.mlmodels.model.ModelFile;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.ConfigMapBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.dsl.NonDeletingOperation;
import io.fabric8.kubernetes.client.dsl.Resource;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The ConfigMaps of Smart Spread: the model in use, a copy of the last good one, and what was
 * learned from running pods.
 */
public record Storage(
    KubernetesClient client, String namespace, String modelName, String learnedName) {
  private static final String LEARNED_KEY = "learned.json.gz";
  private static final String LAST_GOOD = "-last-good";

  /** Passes on each new model file, and null when the ConfigMap is deleted. */
  void watchModel(Consumer<@Nullable String> file) {
    new Watch<ConfigMap>(map -> file.accept(modelIn(map)), map -> file.accept(null))
        .of(named(modelName))
        .start();
  }

  public Optional<String> model() {
    return Optional.ofNullable(named(modelName).get()).map(Storage::modelIn);
  }

  public void saveModel(String file) {
    save(empty(modelName).addToData(ModelFile.KEY, file).build());
  }

  /** Empty if the last good model is the shipped one. */
  String lastGoodModel() {
    ConfigMap map = named(modelName + LAST_GOOD).get();
    return map == null ? "" : modelIn(map);
  }

  void saveLastGoodModel(String file) {
    save(empty(modelName + LAST_GOOD).addToData(ModelFile.KEY, file).build());
  }

  public Optional<Learned> learned() {
    ConfigMap map = named(learnedName).get();
    try {
      return map == null
          ? Optional.empty()
          : Optional.of(
              Learned.unpack(
                  Base64.getDecoder().decode(map.getBinaryData().getOrDefault(LEARNED_KEY, ""))));
    } catch (IOException e) {
      throw new IllegalStateException(
          "ConfigMap %s is damaged or from a newer Sojourn; delete it to start anew (%s)"
              .formatted(learnedName, e),
          e);
    }
  }

  public void saveLearned(Learned learned) {
    try {
      save(
          empty(learnedName)
              .addToBinaryData(LEARNED_KEY, Base64.getEncoder().encodeToString(learned.pack()))
              .build());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String modelIn(ConfigMap map) {
    return map.getData().getOrDefault(ModelFile.KEY, "");
  }

  private Resource<ConfigMap> named(String name) {
    return client.configMaps().inNamespace(namespace).withName(name);
  }

  private ConfigMapBuilder empty(String name) {
    return new ConfigMapBuilder()
        .withNewMetadata()
        .withName(name)
        .withNamespace(namespace)
        .endMetadata();
  }

  private void save(ConfigMap map) {
    client.resource(map).createOr(NonDeletingOperation::update);
  }
}
