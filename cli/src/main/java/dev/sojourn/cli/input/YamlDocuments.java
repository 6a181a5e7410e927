package dev.sojourn.cli.input;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.constructor.Construct;
import org.yaml.snakeyaml.constructor.SafeConstructor;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.Tag;

/** Reads YAML or JSON as kubectl does: several documents, lists, anchors and merge keys. */
public final class YamlDocuments {
  private static final int MAX_MEBIBYTES = 3;

  /** Aliases can make a small file huge, or endless. */
  private static final int MAX_VALUES = 500_000;

  private static final int MAX_DEPTH = 50;

  /** In the indentation, or after a key. */
  private static final Pattern NO_BREAK_SPACE = Pattern.compile("[ -]*+([\\w./-]++:)?\u00a0");

  private final ObjectMapper mapper = new ObjectMapper();
  private int values;

  private YamlDocuments() {}

  /** The objects of a file of at most 3 MiB, each with a {@code kind}. */
  public static List<ObjectNode> read(Path file) {
    TextFile text = TextFile.read(file, MAX_MEBIBYTES);
    refuseGuesses(file, text);
    refuseNoBreakSpaces(file, text);
    LoaderOptions options = new LoaderOptions();
    options.setAllowDuplicateKeys(false);
    YamlDocuments converter = new YamlDocuments();
    List<ObjectNode> objects = new ArrayList<>();
    try {
      for (Object document : new Yaml(new TimesAsText(options)).loadAll(asYaml(text.text()))) {
        collect(file, converter.tree(document, 0), objects);
      }
    } catch (MarkedYAMLException e) {
      throw new BadInputException(
          "%s line %d is not valid YAML: %s"
              .formatted(file, e.getProblemMark().getLine() + 1, e.getProblem()),
          e);
    } catch (YAMLException e) {
      throw new BadInputException(file + " is not valid YAML: " + e.getMessage(), e);
    }
    return objects;
  }

  /**
   * JSON may be indented with tabs, and its objects may follow each other as jq prints them. YAML
   * allows neither. The lines keep their numbers.
   */
  private static String asYaml(String text) {
    return text.stripLeading().matches("(?s)[{\\[].*")
        ? text.replace('\t', ' ').replace("}\n{", "}\n--- {")
        : text;
  }

  /** A guessed letter does no harm in a comment, but would change a command or a variable. */
  private static void refuseGuesses(Path file, TextFile text) {
    List<String> lines = text.text().lines().toList();
    for (int line = text.guessedLine(); line > 0 && line <= lines.size(); line++) {
      if (lines
          .get(line - 1)
          .replaceFirst("(^|\\s)#[^\"']*$|^\\s*#.*", "")
          .chars()
          .anyMatch(c -> c > 127)) {
        throw new BadInputException(
            file + " line " + line + " is in a legacy code page; save the file as UTF-8");
      }
    }
  }

  /** They come with text copied from a web page, look like spaces, and change the structure. */
  private static void refuseNoBreakSpaces(Path file, TextFile text) {
    List<String> lines = text.text().lines().toList();
    for (int line = 1; line <= lines.size(); line++) {
      if (NO_BREAK_SPACE.matcher(lines.get(line - 1)).lookingAt()) {
        throw new BadInputException(
            file + " line " + line + " has a no-break space; replace it with a plain one");
      }
    }
  }

  private static void collect(Path file, JsonNode document, List<ObjectNode> objects) {
    if (document.isArray()) {
      document.forEach(item -> collect(file, item, objects));
    } else if (document.path("kind").asText().endsWith("List") && document.has("items")) {
      collect(file, document.path("items"), objects);
    } else if (document instanceof ObjectNode object && object.path("kind").isTextual()) {
      objects.add(object);
    } else if (!document.isNull()) {
      throw new BadInputException(
          "%s: document %d has no 'kind', so it is no Kubernetes manifest"
              .formatted(file, objects.size() + 1));
    }
  }

  private JsonNode tree(@Nullable Object value, int depth) {
    if (++values > MAX_VALUES || depth > MAX_DEPTH) {
      throw new YAMLException(
          "it has over %d values or %d levels, with its aliases".formatted(MAX_VALUES, MAX_DEPTH));
    }
    if (value instanceof Map<?, ?> map) {
      ObjectNode object = mapper.createObjectNode();
      map.forEach((key, item) -> object.set(tree(key, depth + 1).asText(), tree(item, depth + 1)));
      return object;
    }
    if (value instanceof Iterable<?> items) {
      ArrayNode array = mapper.createArrayNode();
      items.forEach(item -> array.add(tree(item, depth + 1)));
      return array;
    }
    return value == null ? mapper.nullNode() : mapper.valueToTree(value);
  }

  /** To YAML 1.1, 2024-03-01 is a date and 12:30 the number 750. To kubectl both are text. */
  private static final class TimesAsText extends SafeConstructor {
    TimesAsText(LoaderOptions options) {
      super(options);
    }

    @Override
    protected Construct getConstructor(Node node) {
      boolean clock =
          (node.getTag().equals(Tag.INT) || node.getTag().equals(Tag.FLOAT))
              && node instanceof ScalarNode scalar
              && scalar.getValue().contains(":");
      return clock || node.getTag().equals(Tag.TIMESTAMP)
          ? new ConstructYamlStr()
          : super.getConstructor(node);
    }
  }
}
