# refused: a target needs mode Target
apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata: {name: target-without-target-mode}
spec:
  slo: {latency: 300ms}
  scaling: {target: {value: 2}}
  template:
    spec:
      containers:
        - {name: app, image: example/thumbnails:1}
