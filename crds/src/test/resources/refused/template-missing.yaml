# refused: spec.template: Required value
apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata: {name: template-missing}
spec:
  slo: {latency: 300ms}
