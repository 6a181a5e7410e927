apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata: {name: hello, namespace: shop, labels: {team: web}}
spec:
  slo: {latency: 250ms, percentile: 99.9}
  scaling:
    mode: Target
    target: {metric: Concurrency, value: 8}
    minReplicas: 2
    maxReplicas: 30
    concurrency: 10
    keepWarm: 8m
  timeout: 45s
  template:
    metadata: {annotations: {prometheus.io/scrape: "true"}}
    spec:
      containers:
        - name: user-container
          image: example/hello:2
          ports: [{name: http, containerPort: 9000}]
          env: [{name: DEBUG, value: "no"}, {name: CODE, value: "010"}]
          readinessProbe: {httpGet: {path: /ready, port: 9000}}
---
apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata: {name: api}
spec:
  slo: {latency: 250ms, percentile: 99.9}
  scaling: {mode: Target, target: {metric: RequestRate, value: 2.5}, minReplicas: 1, maxReplicas: 12}
  template:
    metadata: {labels: {app: api, "on": call}}
    spec:
      containers: [{name: api, image: example/api:1}]
