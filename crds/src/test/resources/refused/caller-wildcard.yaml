# refused: each must be a namespace's exact name
apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata: {name: caller-wildcard}
spec:
  slo: {latency: 300ms}
  allowFrom: {namespaces: ["team-*"]}
  template:
    spec:
      containers:
        - {name: app, image: example/thumbnails:1}
