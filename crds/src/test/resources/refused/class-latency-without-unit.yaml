# refused: must be a duration from 1ms to 24h
apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata: {name: class-latency-without-unit}
spec:
  slo: {latency: 300ms}
  requestClasses:
    - {name: report, pathPrefix: /report, slo: {latency: "2"}}
  template:
    spec:
      containers:
        - {name: app, image: example/thumbnails:1}
