# refused: must be above 0
apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata: {name: target-zero}
spec:
  slo: {latency: 300ms}
  scaling: {mode: Target, target: {value: 0}}
  template:
    spec:
      containers:
        - {name: app, image: example/thumbnails:1}
