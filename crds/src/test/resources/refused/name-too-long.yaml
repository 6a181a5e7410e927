# refused: the name becomes a Service's
apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata: {name: aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa}
spec:
  slo: {latency: 300ms}
  template:
    spec:
      containers:
        - {name: app, image: example/thumbnails:1}
