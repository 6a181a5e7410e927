# refused: must be a URL's path that starts with /
apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata: {name: class-prefix-relative}
spec:
  slo: {latency: 300ms}
  requestClasses:
    - {name: report, pathPrefix: report, slo: {latency: 2s}}
  template:
    spec:
      containers:
        - {name: app, image: example/thumbnails:1}
