# A model behind the batching gateway.
#   ./sojourn run examples/digits.yaml --port 8080
#   curl -d @examples/digits-request.json http://127.0.0.1:8080/v1/models/digits:predict
apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata:
  name: digits
spec:
  slo: {latency: 500ms, percentile: 95}
  batching: {protocol: V1, maxBatchSize: 64}
  scaling: {maxReplicas: 8, concurrency: 1}
  template:
    spec:
      containers:
        - name: app
          image: localhost/sojourn/examples:0.1.0
          command: [java, -XX:+UseSerialGC, -XX:TieredStopAtLevel=1, -Xmx64m]
          args: [-cp, "/app/classes:$(SOJOURN_SAMPLES)", dev.sojourn.examples.Digits]
          # Stands in for the fixed cost of a call into a large model's framework, which batching shares out.
          env: [{name: CALL_TIME, value: 40ms}]
          ports: [{containerPort: 8080}]
          resources:
            requests: {cpu: 100m, memory: 96Mi}
