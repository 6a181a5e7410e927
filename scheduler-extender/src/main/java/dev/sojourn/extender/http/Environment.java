package dev.sojourn.extender.http;

import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;

/** A server's environment variables. An empty one counts as unset. */
public record Environment(Map<String, String> variables) {
  public Optional<String> optional(String name) {
    return Optional.ofNullable(variables.get(name)).filter(value -> !value.isBlank());
  }

  public String required(String name) {
    return optional(name)
        .orElseThrow(() -> new IllegalArgumentException("set the variable " + name));
  }

  public Token token() {
    return new Token(Path.of(required("SOJOURN_TOKEN_FILE")));
  }
}
