# refused: spec.slo.latency: Required value
apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata: {name: latency-missing}
spec:
  slo: {percentile: 99}
  template:
    spec:
      containers:
        - {name: app, image: example/thumbnails:1}
