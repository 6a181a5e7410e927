# refused: give either a template or a workloadRef
apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata: {name: template-missing}
spec:
  slo: {latency: 300ms}
