# refused: poolRef needs a template, not a workloadRef
apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata: {name: pool-with-workload}
spec:
  slo: {latency: 300ms}
  workloadRef: {name: thumbnails}
  poolRef: {name: shared}
