package dev.sojourn.crds;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A request class as a gateway needs it, with every part of its SLO filled in.
 *
 * @param pathPrefix matches whole segments; null for any path
 * @param methods empty for any method
 * @param sloQuantile from 0 to 1
 */
@JsonInclude(JsonInclude.Include.NON_EMPTY)
public record RouteClass(
    String name,
    @Nullable String pathPrefix,
    List<String> methods,
    double sloSeconds,
    double sloQuantile,
    Slo.Until until) {

  public RouteClass {
    methods = methods == null ? List.of() : List.copyOf(methods);
    until = requireNonNullElse(until, Slo.Until.AUTO);
  }

  static RouteClass of(RequestClass given, Slo function) {
    Slo slo = given.slo().orElse(function);
    return new RouteClass(
        given.name(),
        given.pathPrefix(),
        given.methods(),
        slo.latencySeconds(),
        slo.quantile(),
        slo.until());
  }

  boolean matches(String method, String path) {
    return (methods.isEmpty() || methods.contains(method))
        && (pathPrefix == null || startsWithSegments(path, pathPrefix));
  }

  private static boolean startsWithSegments(String path, String prefix) {
    int length = prefix.endsWith("/") ? prefix.length() - 1 : prefix.length();
    return path.regionMatches(0, prefix, 0, length)
        && (path.length() == length || path.charAt(length) == '/' || path.charAt(length) == '?');
  }

  boolean withinLimits(double timeoutSeconds) {
    return name != null
        && Rules.isClassName(name)
        && (pathPrefix == null ? !methods.isEmpty() : Rules.isPathPrefix(pathPrefix))
        && methods.size() <= Rules.MAX_METHODS
        && methods.stream().allMatch(Rules::isMethod)
        && sloSeconds > 0
        && sloSeconds <= timeoutSeconds
        && sloQuantile > 0
        && sloQuantile < 1;
  }
}
