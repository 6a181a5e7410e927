# refused: mode Target needs a target
apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata: {name: target-mode-without-target}
spec:
  slo: {latency: 300ms}
  scaling: {mode: Target}
  template:
    spec:
      containers:
        - {name: app, image: example/thumbnails:1}
