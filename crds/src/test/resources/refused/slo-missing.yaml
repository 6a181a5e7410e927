# refused: spec.slo: Required value
apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata: {name: slo-missing}
spec:
  template:
    spec:
      containers:
        - {name: app, image: example/thumbnails:1}
