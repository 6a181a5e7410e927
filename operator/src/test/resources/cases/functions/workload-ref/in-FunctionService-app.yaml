apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata: {namespace: shop, name: app, uid: uid-app, generation: 1}
spec:
  slo: {latency: 300ms}
  workloadRef: {name: legacy}
