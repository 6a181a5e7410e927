# refused: give either a template or a workloadRef
apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata: {name: template-and-workload}
spec:
  slo: {latency: 300ms}
  workloadRef: {name: thumbnails}
  template:
    spec:
      containers:
        - {name: app, image: example/thumbnails:1}
