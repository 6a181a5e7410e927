# A pool, a function that is admitted to it, and a job that runs on what the function leaves idle.
#   kubectl apply -f examples/shared-capacity    then    kubectl get pool,fn,spot
apiVersion: sojourn.dev/v1alpha1
kind: CapacityPool
metadata:
  name: shared
spec:
  capacity: {cpu: 500m, memory: 1Gi}
  overflowRisk: 0.001
---
apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata:
  name: pooled
spec:
  slo: {latency: 300ms, percentile: 99}
  timeout: 5s
  poolRef: {name: shared}
  rateLimits: [{rate: 10, burst: 4}]
  scaling: {concurrency: 4, maxReplicas: 10}
  template:
    spec:
      containers:
        - name: app
          image: localhost/sojourn/examples:0.1.0
          command: [java, -XX:+UseSerialGC, -XX:TieredStopAtLevel=1, -Xmx64m]
          args: [-cp, /app/classes, dev.sojourn.examples.Thumbnails]
          resources:
            requests: {cpu: 100m, memory: 96Mi}
---
apiVersion: sojourn.dev/v1alpha1
kind: SpotJob
metadata:
  name: naps
spec:
  poolRef: {name: shared}
  tasks: 12
  workers: 8
  bid: 0.4
  template:
    spec:
      containers:
        - name: task
          image: localhost/sojourn/examples:0.1.0
          command: [sleep, "5"]
          resources:
            requests: {cpu: 100m}
