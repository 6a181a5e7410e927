apiVersion: "apps/v1"
kind: "Deployment"
metadata:
  generation: 1
  labels:
    app.kubernetes.io/managed-by: "sojourn"
    sojourn.dev/function: "app"
    sojourn.dev/revision: "94ad79227075552a"
    sojourn.dev/template: "031e446fa9a01e86"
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
        sojourn.dev/revision: "94ad79227075552a"
    spec:
      containers:
      - env:
        - name: "PORT"
          value: "9000"
        image: "example/app:1"
        lifecycle:
          preStop:
            sleep:
              seconds: 2
        name: "app"
        ports:
        - containerPort: 9000
          name: "h2c"
        readinessProbe:
          grpc:
            port: 9000
      terminationGracePeriodSeconds: 32
