# refused: spec.batching.protocol: Required value
apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata: {name: batching-without-protocol}
spec:
  slo: {latency: 300ms}
  batching: {maxBatchSize: 8}
  template:
    spec:
      containers:
        - {name: app, image: example/thumbnails:1}
