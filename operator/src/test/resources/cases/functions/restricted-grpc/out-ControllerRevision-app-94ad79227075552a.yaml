apiVersion: "apps/v1"
data:
  template:
    spec:
      containers:
      - image: "example/app:1"
        name: "app"
        ports:
        - containerPort: 9000
          name: "h2c"
        readinessProbe:
          grpc:
            port: 9000
  version: 1
kind: "ControllerRevision"
metadata:
  labels:
    app.kubernetes.io/managed-by: "sojourn"
    sojourn.dev/function: "app"
    sojourn.dev/revision: "94ad79227075552a"
  name: "app-94ad79227075552a"
  namespace: "shop"
  ownerReferences:
  - apiVersion: "sojourn.dev/v1alpha1"
    blockOwnerDeletion: true
    controller: true
    kind: "FunctionService"
    name: "app"
    uid: "uid-app"
revision: 1
