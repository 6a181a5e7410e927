# refused: slo: Required value
apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata: {name: class-slo-missing}
spec:
  slo: {latency: 300ms}
  requestClasses:
    - {name: report, pathPrefix: /report}
  template:
    spec:
      containers:
        - {name: app, image: example/thumbnails:1}
