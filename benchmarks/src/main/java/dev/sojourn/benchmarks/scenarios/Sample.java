package dev.sojourn.benchmarks.scenarios;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.stream.Stream;

/**
 * A function whose pods are the sample.
 *
 * @param variables as in a shell: {@code WAIT=200ms SHARED=true}
 * @param spec the other fields of its spec, each in YAML
 */
record Sample(String variables, List<String> spec) {
  /** Small and quick to start, as dozens of these share the machine. */
  static final List<String> JAVA =
      List.of("java", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-XX:-UsePerfData", "-Xmx64m");

  static Sample of(String variables, String... spec) {
    return new Sample(variables, List.of(spec));
  }

  String manifest() {
    String environment =
        Stream.of(variables.split(" ", -1))
            .map(variable -> variable.split("=", 2))
            .map(pair -> "{name: %s, value: '%s'}".formatted(pair[0], pair[1]))
            .collect(joining(", "));
    return """
        apiVersion: sojourn.dev/v1alpha1
        kind: FunctionService
        metadata: {name: sample}
        spec:
          %s
          template:
            spec:
              containers:
                - name: app
                  image: localhost/sojourn/examples:0.1.0
                  command: %s
                  args: [-cp, "$(SOJOURN_SAMPLES)", dev.sojourn.examples.Thumbnails]
                  env: [%s]
        """
        .formatted(String.join("\n  ", spec), JAVA, environment);
  }
}
