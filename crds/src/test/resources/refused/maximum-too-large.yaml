# refused: should be less than or equal to 10000
apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata: {name: maximum-too-large}
spec:
  slo: {latency: 300ms}
  scaling: {maxReplicas: 10001}
  template:
    spec:
      containers:
        - {name: app, image: example/thumbnails:1}
