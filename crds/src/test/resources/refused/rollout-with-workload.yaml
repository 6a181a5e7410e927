# refused: rollout needs a template
apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata: {name: rollout-with-workload}
spec:
  slo: {latency: 300ms}
  workloadRef: {name: thumbnails}
  rollout: {strategy: Manual}
