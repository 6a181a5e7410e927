# refused: each request class needs a name of its own
apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata: {name: class-name-twice}
spec:
  slo: {latency: 300ms}
  requestClasses:
    - {name: report, pathPrefix: /report, slo: {latency: 2s}}
    - {name: report, methods: [POST], slo: {latency: 2s}}
  template:
    spec:
      containers:
        - {name: app, image: example/thumbnails:1}
