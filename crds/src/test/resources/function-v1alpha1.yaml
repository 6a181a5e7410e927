apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata: {name: thumbnails}
spec:
  slo: {latency: 300ms, percentile: 99.9}
  timeout: 5s
  healthPaths: [/healthz]
  scaling:
    mode: Target
    target: {metric: RequestRate, value: 20}
    minReplicas: 1
    maxReplicas: 10
    concurrency: 4
    keepWarm: 1h30m
  batching: {protocol: V2}
  placement: {strategy: Default}
  template:
    spec:
      containers:
        - name: metrics
          image: example/metrics:1
          ports: [{containerPort: 9102}]
        - name: app
          image: example/thumbnails:1
          ports: [{name: grpc, containerPort: 9000}]
