# refused: should be less than or equal to 100
apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata: {name: rollout-percent-above-100}
spec:
  slo: {latency: 300ms}
  rollout: {strategy: Manual, percent: 101}
  template:
    spec:
      containers:
        - {name: app, image: example/thumbnails:1}
