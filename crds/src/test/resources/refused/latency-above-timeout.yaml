# refused: slo.latency must not exceed timeout
apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata: {name: latency-above-timeout}
spec:
  slo: {latency: 1m}
  template:
    spec:
      containers:
        - {name: app, image: example/thumbnails:1}
