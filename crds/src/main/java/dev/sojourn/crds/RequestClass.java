package dev.sojourn.crds;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Requests that have an SLO of their own, chosen by path and method. */
@JsonInclude(JsonInclude.Include.NON_EMPTY)
@ValidationRule(value = Rules.CLASS_MATCHES, message = Rules.CLASS_MATCHES_MESSAGE)
public record RequestClass(
    @Required
        @Size(max = Rules.MAX_CLASS_NAME)
        @ValidationRule(value = Rules.CLASS_NAME, message = Rules.CLASS_NAME_MESSAGE)
        @JsonPropertyDescription("The class's name in status and in metrics.")
        String name,
    @Size(max = Rules.MAX_PATH_LENGTH)
        @ValidationRule(value = Rules.PATH_PREFIX, message = Rules.PATH_PREFIX_MESSAGE)
        @JsonPropertyDescription(
            "Matches whole path segments, as Gateway API's PathPrefix does: /report matches /report and /report/7, but not /reports. A trailing slash is ignored. The path is compared as it was sent, with its case and its percent-encoding. Unset: any path.")
        @Nullable String pathPrefix,
    @Size(max = Rules.MAX_METHODS)
        @ValidationRule(value = Rules.METHODS, message = Rules.METHODS_MESSAGE)
        @JsonPropertyDescription("The HTTP methods that match. Unset: any method.")
        List<String> methods,
    @Required @JsonPropertyDescription("The latency that this class must get.") ClassSlo slo) {

  /** The name of the class of all requests that match no other, which falls under spec.slo. */
  public static final String DEFAULT = "default";

  public RequestClass {
    methods = methods == null ? List.of() : methods.stream().filter(Objects::nonNull).toList();
  }
}
