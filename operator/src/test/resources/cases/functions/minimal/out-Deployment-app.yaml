apiVersion: "apps/v1"
kind: "Deployment"
metadata:
  generation: 1
  labels:
    app.kubernetes.io/managed-by: "sojourn"
    sojourn.dev/function: "app"
    sojourn.dev/revision: "f84df60d33531712"
    sojourn.dev/template: "3f1a949cbb5c6ee7"
  name: "app"
  namespace: "shop"
  ownerReferences:
  - apiVersion: "sojourn.dev/v1alpha1"
    blockOwnerDeletion: true
    controller: true
    kind: "FunctionService"
    name: "app"
    uid: "uid-app"
spec:
  replicas: 1
  revisionHistoryLimit: 2
  selector:
    matchLabels:
      sojourn.dev/function: "app"
  strategy:
    rollingUpdate:
      maxSurge: "25%"
      maxUnavailable: 0
    type: "RollingUpdate"
  template:
    metadata:
      annotations:
        sojourn.dev/serving-container: "app"
      labels:
        sojourn.dev/function: "app"
        sojourn.dev/revision: "f84df60d33531712"
    spec:
      containers:
      - env:
        - name: "PORT"
          value: "8080"
        image: "example/app:1"
        lifecycle:
          preStop:
            sleep:
              seconds: 2
        name: "app"
        readinessProbe:
          periodSeconds: 1
          tcpSocket:
            port: 8080
      terminationGracePeriodSeconds: 32
