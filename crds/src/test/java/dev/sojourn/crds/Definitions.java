package dev.sojourn.crds;

import com.fasterxml.jackson.annotation.JsonClassDescription;
import io.fabric8.crd.generator.annotation.AdditionalPrinterColumn;
import io.fabric8.crdv2.generator.CRDGenerator;
import io.fabric8.crdv2.generator.CRDPostProcessor;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.apiextensions.v1.CustomResourceDefinition;
import io.fabric8.kubernetes.api.model.apiextensions.v1.JSONSchemaProps;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Generates the CRD of an API type. */
final class Definitions {
  private static final long MAX_ITEM_LENGTH = 1024;

  private Definitions() {}

  static String yaml(Class<? extends HasMetadata> type, Path scratch) throws IOException {
    new CRDGenerator()
        .customResourceClasses(List.<Class<? extends HasMetadata>>of(type))
        .withPostProcessor(tidying(type))
        .withMinQuotes(true)
        .inOutputDir(scratch.toFile())
        .generate();
    return Files.readString(scratch.resolve(fileName(type)));
  }

  static String fileName(Class<? extends HasMetadata> type) {
    return HasMetadata.getFullResourceName(type) + "-v1.yml";
  }

  private static CRDPostProcessor tidying(Class<?> type) {
    List<String> declared =
        Stream.of(type.getAnnotationsByType(AdditionalPrinterColumn.class))
            .map(AdditionalPrinterColumn::name)
            .toList();
    return new CRDPostProcessor() {
      @Override
      public HasMetadata process(HasMetadata crd, String specVersion) {
        for (var version : ((CustomResourceDefinition) crd).getSpec().getVersions()) {
          // The generator sorts columns by their JSON path, which would put Age first.
          version
              .getAdditionalPrinterColumns()
              .sort(Comparator.comparing(column -> declared.indexOf(column.getName())));
          JSONSchemaProps schema = version.getSchema().getOpenAPIV3Schema();
          schema.setDescription(type.getAnnotation(JsonClassDescription.class).value());
          tidyRules(schema);
        }
        return crd;
      }
    };
  }

  /** A record component's rule is found on both its field and its accessor. */
  private static void tidyRules(JSONSchemaProps schema) {
    schema.setXKubernetesValidations(
        schema.getXKubernetesValidations().stream().distinct().toList());
    schema.getProperties().values().forEach(Definitions::tidyRules);
    if (schema.getItems() != null) {
      JSONSchemaProps item = schema.getItems().getSchema();
      // No annotation reaches a list's items, and the server costs a rule by their length.
      if ("string".equals(item.getType())) {
        item.setMaxLength(MAX_ITEM_LENGTH);
      }
      tidyRules(item);
    }
  }
}
