# refused: must be lower-case letters, digits and inner hyphens
apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata: {name: class-name-upper-case}
spec:
  slo: {latency: 300ms}
  requestClasses:
    - {name: Report, pathPrefix: /report, slo: {latency: 2s}}
  template:
    spec:
      containers:
        - {name: app, image: example/thumbnails:1}
