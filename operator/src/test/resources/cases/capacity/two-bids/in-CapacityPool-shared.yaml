apiVersion: sojourn.dev/v1alpha1
kind: CapacityPool
metadata: {name: shared, uid: uid-shared, generation: 1}
spec:
  capacity: {cpu: 1, memory: 1Gi}
