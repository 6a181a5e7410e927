apiVersion: "sojourn.dev/v1alpha1"
kind: "CapacityPool"
metadata:
  generation: 1
  name: "shared"
status:
  capacity:
    bytes: 1073741824
    millicores: 1000
  conditions:
  - lastTransitionTime: "1970-01-01T00:16:41Z"
    message: "The pool takes applications."
    observedGeneration: 1
    reason: "Open"
    status: "True"
    type: "Ready"
  observedGeneration: 1
  overbooking:
    empiricalBound: 0.0
    gain: 1.0
    neededShare: 0.0
    observedOverflow: 0.0
    overflowBound: 0.0
    peakShare: 0.0
