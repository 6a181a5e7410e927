# refused: name: Required value
apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata: {name: class-name-missing}
spec:
  slo: {latency: 300ms}
  requestClasses:
    - {pathPrefix: /report, slo: {latency: 2s}}
  template:
    spec:
      containers:
        - {name: app, image: example/thumbnails:1}
