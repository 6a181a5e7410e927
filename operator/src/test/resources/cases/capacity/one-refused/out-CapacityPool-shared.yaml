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
  members:
  - claim:
      concurrency: 1
      maxReplicas: 2
      minReplicas: 0
      pod:
        bytes: 0
        millicores: 250
      sloQuantile: 0.95
      sloSeconds: 0.3
      timeoutSeconds: 30.0
    name: "shop/fits"
    sparePods: 1.0
    uid: "uid-fits"
  observedGeneration: 1
  overbooking:
    empiricalBound: 0.0
    gain: 1.0
    neededShare: 0.5
    observedOverflow: 0.0
    overflowBound: 0.0
    peakShare: 0.5
  refused:
  - generation: 1
    message: "With this function the bound on overflow would be 1, above the pool's\
      \ risk of 0.001. It would fit with maxReplicas 2, or with a pool 2.5 times as\
      \ large. Without rateLimits it counts at maxReplicas."
    name: "shop/large"
    reason: "PoolFull"
