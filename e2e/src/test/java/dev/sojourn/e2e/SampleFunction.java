package dev.sojourn.e2e;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A FunctionService of the sample image. Tests let it wait, as two cores cannot compute much. */
record SampleFunction(
    String name,
    List<String> spec,
    Map<String, String> environment,
    String cpu,
    boolean drainsItself) {

  /** Each line of the spec is one of its fields in YAML, such as {@code slo: {latency: 1s}}. */
  static SampleFunction named(String name, String... spec) {
    return new SampleFunction(name, List.of(spec), Map.of("WAIT", "1ms"), "20m", true);
  }

  SampleFunction withVariable(String variable, String value) {
    var variables = new TreeMap<>(environment);
    variables.put(variable, value);
    return new SampleFunction(name, spec, variables, cpu, drainsItself);
  }

  SampleFunction requesting(String cores) {
    return new SampleFunction(name, spec, environment, cores, drainsItself);
  }

  /** Leaves the hook to the operator, whose first release made a pod sleep for the timeout. */
  SampleFunction withoutStopHook() {
    return new SampleFunction(name, spec, environment, cpu, false);
  }

  /** With a pod that is killed three seconds after its deletion, whatever requests it holds. */
  String manifestWithShortGrace() {
    return manifest().replace("containers:", "terminationGracePeriodSeconds: 1\n      containers:");
  }

  String manifest() {
    String variables =
        environment.entrySet().stream()
            .map(entry -> "{name: %s, value: '%s'}".formatted(entry.getKey(), entry.getValue()))
            .collect(joining(", "));
    return """
        apiVersion: sojourn.dev/v1alpha1
        kind: FunctionService
        metadata: {name: %s}
        spec:
          %s
          template:
            spec:
              containers:
                - name: app
                  image: localhost/sojourn/examples:0.1.0
                  command: [java, -XX:+UseSerialGC, -XX:TieredStopAtLevel=1, -Xmx32m]
                  args: [-cp, /app/classes, dev.sojourn.examples.Thumbnails]
                  env: [%s]
                  ports: [{containerPort: 8080}]
                  resources: {requests: {cpu: %s}}
                  lifecycle: {%s}
        """
        .formatted(
            name,
            String.join("\n  ", spec),
            variables,
            cpu,
            drainsItself ? "preStop: {sleep: {seconds: 2}}" : "");
  }
}
