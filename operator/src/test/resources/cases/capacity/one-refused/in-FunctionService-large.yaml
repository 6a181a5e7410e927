apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata: {namespace: shop, name: large, uid: uid-large, generation: 1}
spec:
  slo: {latency: 300ms}
  poolRef: {name: shared}
  scaling: {maxReplicas: 8}
  template:
    spec:
      containers:
        - name: app
          image: example/app:1
          resources: {requests: {cpu: 250m}}
