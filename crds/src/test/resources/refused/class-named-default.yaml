# refused: and not default
apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata: {name: class-named-default}
spec:
  slo: {latency: 300ms}
  requestClasses:
    - {name: default, pathPrefix: /report, slo: {latency: 2s}}
  template:
    spec:
      containers:
        - {name: app, image: example/thumbnails:1}
