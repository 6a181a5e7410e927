package dev.sojourn.cli.importing;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.sojourn.cli.input.BadInputException;
import dev.sojourn.cli.input.Manifests;
import dev.sojourn.cli.input.Slo;
import dev.sojourn.cli.input.YamlDocuments;
import dev.sojourn.cli.output.OutputOption;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code sojourn import}. It touches no cluster. */
@Command(
    name = "import",
    description = {
      "Turns Knative Services, and Deployments with their HPAs, into FunctionServices.",
      "The manifests go to standard output, and what could not be carried over to standard error."
    },
    footer = {
      "  sojourn import service.yaml --slo 300ms@95 > function.yaml",
      "  kubectl get deployment,hpa -o yaml | sojourn import - --attach"
    })
public final class ImportCommand implements Runnable {
  private static final Slo PLACEHOLDER = new Slo(1, 95);

  /** Its components are the JSON keys. */
  record Result(List<Imported> functions, List<String> passedOver) {}

  record Imported(String source, ObjectNode manifest, List<String> notCarriedOver) {}

  @Parameters(paramLabel = "FILE", description = "YAML or JSON; - is standard input.")
  private Path file = Path.of("");

  @Option(
      names = "--slo",
      paramLabel = "300ms@95",
      description = "The functions' SLO (default: 1s@95).")
  private @Nullable Slo slo;

  @Option(
      names = "--attach",
      description =
          "Refer to each Deployment and only recommend, in place of copying its template.")
  private boolean attach;

  @Mixin private OutputOption output = new OutputOption();

  @Override
  public void run() {
    Result result = convert(YamlDocuments.read(file));
    if (result.functions().isEmpty()) {
      throw new BadInputException(
          file
              + " has no Knative Service and no Deployment"
              + (result.passedOver().isEmpty()
                  ? ""
                  : ", only " + String.join(", ", result.passedOver())));
    }
    output.print(
        result,
        result.functions().stream().map(function -> yaml(function.manifest())).collect(joining()));
    for (Imported function : result.functions()) {
      output.note(function.source() + ", not carried over:");
      function.notCarriedOver().forEach(line -> output.note("  - " + line));
      if (function.manifest().at("/spec/scaling").has("target")) {
        output.note(
            "  Its fixed target is kept. Remove scaling.mode and scaling.target to scale to the SLO.");
      }
    }
    if (!result.passedOver().isEmpty()) {
      output.note("Passed over: " + String.join(", ", result.passedOver()));
    }
    if (slo == null) {
      output.note("The SLO of 1s at p95 is a placeholder; state yours with --slo.");
    }
  }

  /**
   * Unlike the Kubernetes client's writer, Jackson's quotes a key such as "on", as kubectl needs.
   */
  private static String yaml(ObjectNode manifest) {
    try {
      return new YAMLMapper().writeValueAsString(manifest);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Result convert(List<ObjectNode> objects) {
    Slo goal = Objects.requireNonNullElse(slo, PLACEHOLDER);
    List<Imported> functions = new ArrayList<>();
    List<ObjectNode> unused = new ArrayList<>(objects);
    for (ObjectNode object : objects) {
      Draft draft;
      if (KnativeImport.applies(object)) {
        draft = KnativeImport.of(object, goal);
      } else if (DeploymentImport.applies(object)) {
        List<ObjectNode> hpas =
            objects.stream().filter(other -> DeploymentImport.scales(other, object)).toList();
        draft = DeploymentImport.of(object, hpas, goal, attach);
        unused.removeAll(hpas);
      } else {
        continue;
      }
      unused.remove(object);
      Manifests.function(file, draft.manifest);
      functions.add(new Imported(draft.source, draft.manifest, draft.notCarriedOver));
    }
    return new Result(functions, unused.stream().map(Draft::describe).toList());
  }
}
