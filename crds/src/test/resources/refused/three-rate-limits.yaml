# refused: must have at most 2 items
apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata: {name: three-rate-limits}
spec:
  slo: {latency: 300ms}
  rateLimits: [{rate: 1, burst: 9}, {rate: 2, burst: 5}, {rate: 3, burst: 1}]
  template:
    spec:
      containers:
        - {name: app, image: example/thumbnails:1}
