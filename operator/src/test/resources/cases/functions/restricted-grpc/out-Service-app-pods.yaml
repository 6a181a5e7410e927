apiVersion: "v1"
kind: "Service"
metadata:
  annotations:
    sojourn.dev/applied: "5bff96948c3c2c1c"
  labels:
    app.kubernetes.io/managed-by: "sojourn"
    sojourn.dev/function: "app"
  name: "app-pods"
  namespace: "shop"
  ownerReferences:
  - apiVersion: "sojourn.dev/v1alpha1"
    blockOwnerDeletion: true
    controller: true
    kind: "FunctionService"
    name: "app"
    uid: "uid-app"
spec:
  clusterIP: "None"
  ports:
  - name: "http"
    port: 9000
    protocol: "TCP"
    targetPort: 9000
  selector:
    sojourn.dev/function: "app"
