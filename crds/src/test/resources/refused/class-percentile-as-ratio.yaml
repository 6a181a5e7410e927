# refused: must be at least 50 and below 100
apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata: {name: class-percentile-as-ratio}
spec:
  slo: {latency: 300ms}
  requestClasses:
    - {name: report, pathPrefix: /report, slo: {latency: 2s, percentile: 0.99}}
  template:
    spec:
      containers:
        - {name: app, image: example/thumbnails:1}
