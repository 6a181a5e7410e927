# refused: must be a duration from 1ms to 24h, such as 300ms, 1.5s or 10m
apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata: {name: latency-zero}
spec:
  slo: {latency: 0s}
  template:
    spec:
      containers:
        - {name: app, image: example/thumbnails:1}
