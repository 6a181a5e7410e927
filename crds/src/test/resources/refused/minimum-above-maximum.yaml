# refused: minReplicas must not exceed maxReplicas
apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata: {name: minimum-above-maximum}
spec:
  slo: {latency: 300ms}
  scaling: {minReplicas: 5, maxReplicas: 2}
  template:
    spec:
      containers:
        - {name: app, image: example/thumbnails:1}
