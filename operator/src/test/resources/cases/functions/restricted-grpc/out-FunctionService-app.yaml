apiVersion: "sojourn.dev/v1alpha1"
kind: "FunctionService"
metadata:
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
  observedGeneration: 1
  profileRevision: "94ad79227075552a"
  readyReplicas: 0
  replicas: 1
  rollout:
    message: "Revision 94ad79227075552a has not had a ready pod yet."
    percent: 0
    phase: "Proving"
    stable: "94ad79227075552a"
    state:
      phase:
        name: "Proving"
        since: 1.0
      profiles: {}
      version: 1
  slo: "300ms@95"
  url: "http://app.shop"
