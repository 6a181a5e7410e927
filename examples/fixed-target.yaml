# Scales to a fixed target, as Knative does: two requests in flight for each pod.
apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata:
  name: fixed-target
spec:
  slo: {latency: 1s, percentile: 99}
  scaling:
    mode: Target
    target: {metric: Concurrency, value: 2}
    maxReplicas: 8
    concurrency: 4
    keepWarm: 30s
  template:
    spec:
      containers:
        - name: app
          image: localhost/sojourn/examples:0.1.0
          command: [java, -XX:+UseSerialGC, -XX:TieredStopAtLevel=1, -Xmx64m]
          args: [-cp, "/app/classes:$(SOJOURN_SAMPLES)", dev.sojourn.examples.Thumbnails]
          env: [{name: WAIT, value: "lognormal:200ms,0.5"}]
          ports: [{containerPort: 8080}]
          resources:
            requests: {cpu: 50m, memory: 96Mi}
