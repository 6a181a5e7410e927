apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata:
  name: thumbnails
spec:
  slo: {latency: 500ms, percentile: 95}
  scaling: {maxReplicas: 10, keepWarm: 5s}
  template:
    spec:
      containers:
        - name: app
          image: localhost/sojourn/examples:0.1.0
          command: [java, -XX:+UseSerialGC, -XX:TieredStopAtLevel=1, -Xmx32m]
          args: [-cp, "/app/classes:$(SOJOURN_SAMPLES)", dev.sojourn.examples.Thumbnails]
          # Each pod emulates a core of its own, so that more pods help even on a small machine.
          env:
            - {name: WAIT, value: "lognormal:100ms,0.3"}
            - {name: SHARED, value: "true"}
            - {name: SIZE, value: "64"}
          ports: [{containerPort: 8080}]
          resources:
            requests: {cpu: 20m, memory: 64Mi}
