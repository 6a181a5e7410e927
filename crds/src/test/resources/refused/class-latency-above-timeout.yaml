# refused: no request class's slo.latency may exceed timeout
apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata: {name: class-latency-above-timeout}
spec:
  slo: {latency: 300ms}
  requestClasses:
    - {name: report, pathPrefix: /report, slo: {latency: 31s}}
  template:
    spec:
      containers:
        - {name: app, image: example/thumbnails:1}
