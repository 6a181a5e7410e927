# refused: should be greater than or equal to 1
apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata: {name: concurrency-zero}
spec:
  slo: {latency: 300ms}
  scaling: {concurrency: 0}
  template:
    spec:
      containers:
        - {name: app, image: example/thumbnails:1}
