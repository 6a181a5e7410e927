package dev.sojourn.crds;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Who may call a function. */
public record AllowFrom(
    @Required
        @Size(max = AllowFrom.MAX_NAMESPACES)
        @ValidationRule(value = Rules.NAMESPACES, message = Rules.NAMESPACES_MESSAGE)
        @JsonPropertyDescription(
            "The namespaces whose pods may call. The function's own is not implied, and an empty list allows nobody.")
        List<String> namespaces) {
  public static final int MAX_NAMESPACES = 32;

  public static boolean isNamespace(@Nullable String name) {
    return name != null && name.matches(Rules.NAMESPACE_SYNTAX);
  }
}
