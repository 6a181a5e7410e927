# refused: without a query, a wildcard or spaces
apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata: {name: class-prefix-wildcard}
spec:
  slo: {latency: 300ms}
  requestClasses:
    - {name: report, pathPrefix: "/report/*", slo: {latency: 2s}}
  template:
    spec:
      containers:
        - {name: app, image: example/thumbnails:1}
