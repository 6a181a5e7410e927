package dev.sojourn.benchmarks.live;

import dev.sojourn.simulator.cluster.Objective;

/**
 * A function and its traffic. The functions emulate their work by waiting, so that each pod has a
 * core of its own however small or busy the machine is.
 *
 * @param request what {@code sojourn load} needs after the function's URL
 * @param pods what {@code sojourn simulate} is told about the function
 */
record Check(String name, String manifest, String slo, String trace, String request, String pods) {
  private static final String MANIFEST =
      """
      apiVersion: sojourn.dev/v1alpha1
      kind: FunctionService
      metadata: {name: live}
      spec:
        slo: {latency: %s, percentile: 95}
        scaling: {minReplicas: 1, maxReplicas: 16, concurrency: %d}
        %s
        template:
          spec:
            containers:
              - name: app
                image: localhost/sojourn/examples:0.1.0
                command: [java, -XX:+UseSerialGC, -XX:TieredStopAtLevel=1, -Xmx64m]
                args: [-cp, $(SOJOURN_SAMPLES), dev.sojourn.examples.%s]
                env: [%s]
                ports: [{containerPort: 8080}]
      """;

  /** One SLO window, in which the load rises from 3 to 24 requests a second and falls again. */
  static Check scaling() {
    String work = "lognormal:200ms,0.5";
    StringBuilder trace = new StringBuilder("seconds,rps\n");
    for (int second = 0; second < Objective.WINDOW; second += 5) {
      long rate = Math.round(3 + 21 * Math.pow(Math.sin(Math.PI * second / Objective.WINDOW), 2));
      trace.append(second).append(',').append(rate).append('\n');
    }
    String env =
        "{name: WAIT, value: '%s'}, {name: SHARED, value: 'true'}, {name: START_DELAY, value: 4500ms}"
            .formatted(work);
    return new Check(
        "scaling",
        MANIFEST.formatted("1s", 4, "", "Thumbnails", env),
        "1s@95",
        trace.toString(),
        "/",
        "--service-time " + work + " --pod-start 5s");
  }

  /** Two minutes, mostly at 60 requests a second, for a model that takes 40 ms a call. */
  static Check inference(boolean batching) {
    return new Check(
        batching ? "batched" : "unbatched",
        MANIFEST.formatted(
            "500ms",
            1,
            batching ? "batching: {protocol: V1}" : "",
            "Digits",
            "{name: CALL_TIME, value: 40ms}"),
        "500ms@95",
        "seconds,rps\n0,10\n10,20\n20,30\n30,45\n40,60\n110,60\n",
        "/v1/models/digits:predict -X POST -d {\"instances\":[[" + "1,".repeat(34) + "1]]}",
        "--service-time 40ms --row-time 0 --pod-start 1s");
  }
}
