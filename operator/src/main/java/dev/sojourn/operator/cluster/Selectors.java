package dev.sojourn.operator.cluster;

import io.fabric8.kubernetes.api.model.LabelSelector;
import io.fabric8.kubernetes.api.model.LabelSelectorRequirement;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes label selectors as text, the only form that the SDK takes. */
final class Selectors {
  private Selectors() {}

  static String text(Map<String, String> labels) {
    return text(new LabelSelector(List.of(), labels));
  }

  static String text(LabelSelector selector) {
    return Stream.concat(
            new TreeMap<>(selector.getMatchLabels())
                .entrySet().stream().map(label -> label.getKey() + "=" + label.getValue()),
            selector.getMatchExpressions().stream().map(Selectors::text))
        .collect(Collectors.joining(","));
  }

  private static String text(LabelSelectorRequirement rule) {
    String values = "(" + String.join(",", rule.getValues()) + ")";
    return switch (rule.getOperator()) {
      case "In" -> rule.getKey() + " in " + values;
      case "NotIn" -> rule.getKey() + " notin " + values;
      case "Exists" -> rule.getKey();
      case "DoesNotExist" -> "!" + rule.getKey();
      default -> throw new IllegalArgumentException("No such operator: " + rule.getOperator());
    };
  }
}
