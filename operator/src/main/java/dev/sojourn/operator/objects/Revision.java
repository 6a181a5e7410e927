package dev.sojourn.operator.objects;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.Names;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One version of a function's pods. It holds all whose change must replace them, and nothing else.
 *
 * @param name the value of their revision label
 * @param template as the user wrote it
 * @param restartedAt the function's restart annotation, if it had one
 * @param nodeSelector that of the function's pool, or none
 */
public record Revision(
    String name,
    ObjectNode template,
    @Nullable String restartedAt,
    Map<String, String> nodeSelector) {
  public Revision {
    nodeSelector = Map.copyOf(nodeSelector);
  }

  /**
   * The revision that a function's spec asks for, under the name that the first release gave it.
   *
   * @throws IllegalArgumentException if the template is no pod template
   */
  public static Revision of(FunctionService function) {
    function.getSpec().podTemplate();
    ObjectNode template = requireNonNull(function.getSpec().template());
    String restart = function.getMetadata().getAnnotations().get(Names.RESTART_ANNOTATION);
    return new Revision(
        Fingerprint.of(restart == null ? template : List.of(template, restart)),
        template,
        restart,
        Map.of());
  }

  /** The same, kept to a pool's nodes. */
  public Revision on(Map<String, String> poolNodes) {
    return new Revision(name, template, restartedAt, poolNodes);
  }

  /** For when the usual name is that of the same template on other nodes. */
  public Revision namedAfterItsNodes() {
    return new Revision(
        Fingerprint.of(List.of(name, nodeSelector)), template, restartedAt, nodeSelector);
  }
}
