# refused: must be at least 50 and below 100
apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata: {name: percentile-as-ratio}
spec:
  slo: {latency: 300ms, percentile: 0.95}
  template:
    spec:
      containers:
        - {name: app, image: example/thumbnails:1}
