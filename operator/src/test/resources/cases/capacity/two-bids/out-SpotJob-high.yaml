apiVersion: "sojourn.dev/v1alpha1"
kind: "SpotJob"
metadata:
  generation: 1
  name: "high"
  namespace: "shop"
status:
  bid: 0.8
  conditions:
  - lastTransitionTime: "1970-01-01T00:16:42Z"
    message: "3 of 3 workers are granted."
    observedGeneration: 1
    reason: "Running"
    status: "True"
    type: "Ready"
  delaySeconds: 0.0
  expectedSlowdown: 1.1
  failed: 0
  observedGeneration: 1
  succeeded: 0
  workers: 3
