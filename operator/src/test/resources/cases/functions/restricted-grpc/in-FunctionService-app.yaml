apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata: {namespace: shop, name: app, uid: uid-app, generation: 1}
spec:
  slo: {latency: 300ms}
  allowFrom: {namespaces: [frontend]}
  template:
    spec:
      containers:
        - name: app
          image: example/app:1
          ports: [{name: h2c, containerPort: 9000}]
          readinessProbe: {grpc: {port: 9000}}
