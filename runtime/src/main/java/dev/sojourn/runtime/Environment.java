package dev.sojourn.runtime;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A server's environment variables. A blank one counts as unset. One that is missing or wrong gives
 * an {@link IllegalArgumentException} that names it.
 */
public record Environment(Map<String, String> variables) {
  public Optional<String> optional(String name) {
    return Optional.ofNullable(variables.get(name)).map(String::strip).filter(v -> !v.isEmpty());
  }

  public String required(String name) {
    return optional(name).orElseThrow(() -> wrong(name, "is not set"));
  }

  public int port(String name) {
    String value = required(name);
    if (!value.matches("\\d{1,5}") || Integer.parseInt(value) > 65_535) {
      throw wrong(name, "is not a port: " + value);
    }
    return Integer.parseInt(value);
  }

  /** Empty for all namespaces. */
  public List<String> watchedNamespaces() {
    return Stream.of(optional("SOJOURN_WATCH_NAMESPACES").orElse("").split(",", -1))
        .map(String::strip)
        .filter(name -> !name.isEmpty())
        .distinct()
        .toList();
  }

  public TokenFile token() {
    return new TokenFile(Path.of(required("SOJOURN_TOKEN_FILE")));
  }

  private static IllegalArgumentException wrong(String name, String fault) {
    return new IllegalArgumentException("the environment variable " + name + " " + fault);
  }
}
