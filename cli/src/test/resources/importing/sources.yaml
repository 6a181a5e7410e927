apiVersion: serving.knative.dev/v1
kind: Service
metadata:
  name: hello
  namespace: shop
  labels: {team: web, networking.knative.dev/visibility: cluster-local}
  annotations: {serving.knative.dev/creator: admin}
spec:
  template:
    metadata:
      name: hello-v2
      annotations:
        prometheus.io/scrape: "true"
        autoscaling.knative.dev/class: kpa.autoscaling.knative.dev
        autoscaling.knative.dev/metric: concurrency
        autoscaling.knative.dev/target: "20"
        autoscaling.knative.dev/targetUtilizationPercentage: "80"
        autoscaling.knative.dev/min-scale: "2"
        autoscaling.knative.dev/minScale: "1"
        autoscaling.knative.dev/max-scale: "30"
        autoscaling.knative.dev/window: 2m
        autoscaling.knative.dev/scale-down-delay: 5m
        autoscaling.knative.dev/scale-to-zero-pod-retention-period: 1m
        autoscaling.knative.dev/target-burst-capacity: "-1"
        autoscaling.knative.dev/initial-scale: "3"
        autoscaling.knative.dev/activation-scale: "2"
        autoscaling.knative.dev/panic-window-percentage: "20"
        autoscaling.knative.dev/panic-threshold-percentage: "150"
        autoscaling.knative.dev/metric-aggregation-algorithm: weighted-exponential
    spec:
      containerConcurrency: 10
      timeoutSeconds: 45
      containers:
        - image: example/hello:2
          ports: [{name: http1, containerPort: 9000}]
          env: [{name: DEBUG, value: "no"}, {name: CODE, value: "010"}]
          readinessProbe: {httpGet: {path: /ready}}
  traffic:
    - {revisionName: hello-v1, percent: 10}
    - {latestRevision: true, percent: 90}
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata: {name: api}
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: api}
  maxReplicas: 12
  metrics:
    - {type: Resource, resource: {name: cpu, target: {type: Utilization, averageUtilization: 60}}}
    - {type: Pods, pods: {metric: {name: http_requests_per_second}, target: {type: AverageValue, averageValue: 2500m}}}
  behavior: {scaleDown: {stabilizationWindowSeconds: 60}}
---
apiVersion: apps/v1
kind: Deployment
metadata: {name: api}
spec:
  replicas: 3
  strategy: {type: Recreate}
  selector: {matchLabels: {app: api}}
  template:
    metadata: {labels: {app: api, "on": call}}
    spec:
      containers: [{name: api, image: example/api:1}]
---
apiVersion: v1
kind: Service
metadata: {name: api}
