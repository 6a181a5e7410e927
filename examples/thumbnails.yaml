# The least that a function needs: a latency to deliver, and a pod template.
#   ./sojourn run examples/thumbnails.yaml    or    kubectl apply -f examples/thumbnails.yaml
apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata:
  name: thumbnails
spec:
  slo: {latency: 300ms, percentile: 95}
  template:
    spec:
      containers:
        - name: app
          image: localhost/sojourn/examples:0.1.0
          # The classes are in /app/classes in the image; `sojourn run` sets SOJOURN_SAMPLES.
          command: [java, -XX:+UseSerialGC, -XX:TieredStopAtLevel=1, -Xmx64m]
          args: [-cp, "/app/classes:$(SOJOURN_SAMPLES)", dev.sojourn.examples.Thumbnails]
          ports: [{containerPort: 8080}]
          resources:
            requests: {cpu: 100m, memory: 96Mi}
