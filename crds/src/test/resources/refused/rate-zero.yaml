# refused: must be from 0.00001 to 1000000
apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata: {name: rate-zero}
spec:
  slo: {latency: 300ms}
  rateLimits: [{rate: 0, burst: 1}]
  template:
    spec:
      containers:
        - {name: app, image: example/thumbnails:1}
