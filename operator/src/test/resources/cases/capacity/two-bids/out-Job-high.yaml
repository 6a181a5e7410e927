apiVersion: "batch/v1"
kind: "Job"
metadata:
  labels:
    app.kubernetes.io/managed-by: "sojourn"
  name: "high"
  namespace: "shop"
  ownerReferences:
  - apiVersion: "sojourn.dev/v1alpha1"
    blockOwnerDeletion: true
    controller: true
    kind: "SpotJob"
    name: "high"
    uid: "uid-high"
spec:
  backoffLimitPerIndex: 3
  completionMode: "Indexed"
  completions: 10
  parallelism: 3
  podFailurePolicy:
    rules:
    - action: "Ignore"
      onPodConditions:
      - status: "True"
        type: "DisruptionTarget"
  template:
    spec:
      containers:
      - image: "example/app:1"
        name: "app"
        resources:
          requests:
            cpu: "250m"
      priorityClassName: "spot"
      restartPolicy: "Never"
      terminationGracePeriodSeconds: 5
