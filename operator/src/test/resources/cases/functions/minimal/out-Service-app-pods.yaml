apiVersion: "v1"
kind: "Service"
metadata:
  annotations:
    sojourn.dev/applied: "9427957313cf6f0d"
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
    port: 8080
    protocol: "TCP"
    targetPort: 8080
  selector:
    sojourn.dev/function: "app"
