apiVersion: "apps/v1"
data:
  template:
    spec:
      containers:
      - image: "example/app:1"
        name: "app"
  version: 1
kind: "ControllerRevision"
metadata:
  labels:
    app.kubernetes.io/managed-by: "sojourn"
    sojourn.dev/function: "app"
    sojourn.dev/revision: "f84df60d33531712"
  name: "app-f84df60d33531712"
  namespace: "shop"
  ownerReferences:
  - apiVersion: "sojourn.dev/v1alpha1"
    blockOwnerDeletion: true
    controller: true
    kind: "FunctionService"
    name: "app"
    uid: "uid-app"
revision: 1
