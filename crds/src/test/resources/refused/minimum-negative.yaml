# refused: should be greater than or equal to 0
apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata: {name: minimum-negative}
spec:
  slo: {latency: 300ms}
  scaling: {minReplicas: -1}
  template:
    spec:
      containers:
        - {name: app, image: example/thumbnails:1}
