apiVersion: "sojourn.dev/v1alpha1"
kind: "FunctionService"
metadata:
  generation: 1
  name: "app"
  namespace: "shop"
status:
  conditions:
  - lastTransitionTime: "1970-01-01T00:00:01Z"
    message: "There is no CapacityPool shared, or Sojourn serves only some namespaces\
      \ and cannot see it."
    observedGeneration: 1
    reason: "PoolNotFound"
    status: "False"
    type: "Ready"
  - lastTransitionTime: "1970-01-01T00:00:01Z"
    message: "There is no CapacityPool shared, or Sojourn serves only some namespaces\
      \ and cannot see it."
    observedGeneration: 1
    reason: "PoolNotFound"
    status: "True"
    type: "Stalled"
  - lastTransitionTime: "1970-01-01T00:00:01Z"
    message: "No request has been judged under this spec yet."
    observedGeneration: 1
    reason: "NoRequests"
    status: "Unknown"
    type: "SloMet"
  - lastTransitionTime: "1970-01-01T00:00:01Z"
    message: "Too few requests have been served to tell."
    observedGeneration: 1
    reason: "Learning"
    status: "Unknown"
    type: "SloAttainable"
  - lastTransitionTime: "1970-01-01T00:00:01Z"
    message: "There is no CapacityPool shared, or Sojourn serves only some namespaces\
      \ and cannot see it."
    observedGeneration: 1
    reason: "PoolNotFound"
    status: "False"
    type: "Admitted"
  observedGeneration: 1
  readyReplicas: 0
  replicas: 0
  slo: "300ms@95"
  url: "http://app.shop"
