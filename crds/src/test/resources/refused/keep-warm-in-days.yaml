# refused: a duration of at most 168h
apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata: {name: keep-warm-in-days}
spec:
  slo: {latency: 300ms}
  scaling: {keepWarm: 2d}
  template:
    spec:
      containers:
        - {name: app, image: example/thumbnails:1}
