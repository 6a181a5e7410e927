# refused: Required value
apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata: {name: rate-limit-without-burst}
spec:
  slo: {latency: 300ms}
  rateLimits: [{rate: 10}]
  template:
    spec:
      containers:
        - {name: app, image: example/thumbnails:1}
