package dev.sojourn.cli.input;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.exc.InvalidFormatException;
import com.fasterxml.jackson.databind.exc.UnrecognizedPropertyException;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.Names;
import dev.sojourn.crds.SpecCheck;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** Reads FunctionServices from a file, and refuses what the API server would refuse. */
public final class Manifests {
  private static final String KIND = "FunctionService";
  private static final String API_VERSION = Names.GROUP + "/" + Names.VERSION;
  private static final ObjectMapper JSON =
      new ObjectMapper().disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT);

  private Manifests() {}

  /** At least one. Objects of other kinds are passed over. */
  public static List<FunctionService> functions(Path file) {
    List<ObjectNode> objects = YamlDocuments.read(file);
    List<FunctionService> functions =
        objects.stream()
            .filter(object -> object.path("kind").asText().equalsIgnoreCase(KIND))
            .map(object -> function(file, object))
            .toList();
    if (functions.isEmpty()) {
      String kinds =
          objects.stream().map(o -> o.path("kind").asText()).distinct().collect(joining(", "));
      throw new BadInputException(
          file + " has no " + KIND + (kinds.isEmpty() ? "" : ", only " + kinds));
    }
    return functions;
  }

  /** The file's only FunctionService. */
  public static FunctionService function(Path file) {
    List<FunctionService> functions = functions(file);
    if (functions.size() > 1) {
      throw new BadInputException(
          file + " has " + functions.size() + " functions; give a file with one");
    }
    return functions.get(0);
  }

  /** Checks one object that came from the file. */
  public static FunctionService function(Path file, ObjectNode object) {
    String where = file + ": " + object.at("/metadata/name").asText(KIND) + ": ";
    if (!object.path("apiVersion").asText().equals(API_VERSION)
        || !object.path("kind").asText().equals(KIND)) {
      throw new BadInputException(where + "needs apiVersion " + API_VERSION + " and kind " + KIND);
    }
    FunctionService function;
    try {
      ObjectNode written = object.deepCopy();
      written.remove(List.of("apiVersion", "kind", "status"));
      function = JSON.treeToValue(written, FunctionService.class);
    } catch (JsonProcessingException e) {
      throw new BadInputException(where + problem(e), e);
    }
    List<String> problems = SpecCheck.problems(function);
    if (!problems.isEmpty()) {
      throw new BadInputException(where + String.join("; ", problems));
    }
    return function;
  }

  private static String problem(JsonProcessingException failure) {
    if (!(failure instanceof JsonMappingException mapping)) {
      return failure.getOriginalMessage();
    }
    String path =
        mapping.getPath().stream()
            .map(step -> step.getFieldName() == null ? "" + step.getIndex() : step.getFieldName())
            .collect(joining("."));
    if (failure instanceof UnrecognizedPropertyException unknown) {
      return path
          + ": unknown field; known are "
          + unknown.getKnownPropertyIds().stream()
              .map(String::valueOf)
              .sorted()
              .collect(joining(", "));
    }
    if (failure instanceof InvalidFormatException invalid) {
      Object[] choices = invalid.getTargetType().getEnumConstants();
      String wanted =
          choices == null
              ? "is not a value of the right type"
              : Arrays.stream(choices)
                  .map(choice -> JSON.convertValue(choice, String.class))
                  .collect(joining(", ", "is not one of ", ""));
      return path + ": '" + invalid.getValue() + "' " + wanted;
    }
    return path + ": has a value of the wrong type";
  }
}
