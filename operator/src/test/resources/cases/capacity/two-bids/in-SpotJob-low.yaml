apiVersion: sojourn.dev/v1alpha1
kind: SpotJob
metadata: {namespace: shop, name: low, uid: uid-low, generation: 1}
spec:
  poolRef: {name: shared}
  tasks: 10
  workers: 3
  bid: 0.2
  template:
    spec:
      containers:
        - name: app
          image: example/app:1
          resources: {requests: {cpu: 250m}}
