apiVersion: "sojourn.dev/v1alpha1"
kind: "FunctionService"
metadata:
  finalizers:
  - "sojourn.dev/detach"
  generation: 1
  name: "app"
  namespace: "shop"
status:
  conditions:
  - lastTransitionTime: "1970-01-01T00:00:01Z"
    message: "Waiting for the template's pods to be ready."
    observedGeneration: 1
    reason: "RollingOut"
    status: "False"
    type: "Ready"
  - lastTransitionTime: "1970-01-01T00:00:01Z"
    message: "Waiting for the template's pods to be ready."
    observedGeneration: 1
    reason: "RollingOut"
    status: "True"
    type: "Reconciling"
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
    message: "Callers of the old Service are not seen, so the count stays at 3 or\
      \ more until workloadRef.trafficMoved is set."
    observedGeneration: 1
    reason: "TrafficNotMoved"
    status: "True"
    type: "ScalingLimited"
  observedGeneration: 1
  profileRevision: "a6a86922b12711d1"
  readyReplicas: 0
  replicas: 3
  slo: "300ms@95"
  url: "http://app.shop"
