apiVersion: "sojourn.dev/v1alpha1"
kind: "SpotJob"
metadata:
  generation: 1
  name: "low"
  namespace: "shop"
status:
  bid: 0.2
  conditions:
  - lastTransitionTime: "1970-01-01T00:16:42Z"
    message: "1 of 3 workers are granted."
    observedGeneration: 1
    reason: "Running"
    status: "True"
    type: "Ready"
  delaySeconds: 0.0
  expectedSlowdown: 2.42
  failed: 0
  observedGeneration: 1
  succeeded: 0
  workers: 1
