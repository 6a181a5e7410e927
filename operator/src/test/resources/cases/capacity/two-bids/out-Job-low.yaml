apiVersion: "batch/v1"
kind: "Job"
metadata:
  labels:
    app.kubernetes.io/managed-by: "sojourn"
  name: "low"
  namespace: "shop"
  ownerReferences:
  - apiVersion: "sojourn.dev/v1alpha1"
    blockOwnerDeletion: true
    controller: true
    kind: "SpotJob"
    name: "low"
    uid: "uid-low"
spec:
  backoffLimitPerIndex: 3
  completionMode: "Indexed"
  completions: 10
  parallelism: 1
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
