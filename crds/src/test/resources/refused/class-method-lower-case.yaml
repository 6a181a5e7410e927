# refused: each must be GET, HEAD, POST
apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata: {name: class-method-lower-case}
spec:
  slo: {latency: 300ms}
  requestClasses:
    - {name: report, methods: [post], slo: {latency: 2s}}
  template:
    spec:
      containers:
        - {name: app, image: example/thumbnails:1}
