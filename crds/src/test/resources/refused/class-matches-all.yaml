# refused: needs a pathPrefix, methods or both
apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata: {name: class-matches-all}
spec:
  slo: {latency: 300ms}
  requestClasses:
    - {name: report, methods: [], slo: {latency: 2s}}
  template:
    spec:
      containers:
        - {name: app, image: example/thumbnails:1}
