# refused: the name becomes a Service's
apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata: {name: 3d-render}
spec:
  slo: {latency: 300ms}
  template:
    spec:
      containers:
        - {name: app, image: example/thumbnails:1}
