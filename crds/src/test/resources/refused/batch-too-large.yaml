# refused: should be less than or equal to 4096
apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata: {name: batch-too-large}
spec:
  slo: {latency: 300ms}
  batching: {protocol: V1, maxBatchSize: 5000}
  template:
    spec:
      containers:
        - {name: app, image: example/thumbnails:1}
