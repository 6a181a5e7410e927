# refused: may not be more than 63
apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata: {name: class-name-too-long}
spec:
  slo: {latency: 300ms}
  requestClasses:
    - {name: rrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrr, pathPrefix: /report, slo: {latency: 2s}}
  template:
    spec:
      containers:
        - {name: app, image: example/thumbnails:1}
