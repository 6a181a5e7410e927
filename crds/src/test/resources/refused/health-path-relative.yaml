# refused: each path must start with /
apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata: {name: health-path-relative}
spec:
  slo: {latency: 300ms}
  healthPaths: [healthz]
  template:
    spec:
      containers:
        - {name: app, image: example/thumbnails:1}
