apiVersion: "v1"
kind: "Service"
metadata:
  annotations:
    sojourn.dev/allow-from: "frontend"
    sojourn.dev/applied: "618ab40e690932fd"
    sojourn.dev/route: "{\"version\":1,\"port\":9000,\"http2\":true,\"timeoutSeconds\"\
      :30.0,\"sloSeconds\":0.3,\"sloQuantile\":0.95,\"concurrency\":4,\"zoneAffinity\"\
      :false,\"streamSlots\":10000,\"split\":{\"stable\":\"94ad79227075552a\",\"percent\"\
      :0},\"minorVersion\":2}"
  labels:
    app.kubernetes.io/managed-by: "sojourn"
    sojourn.dev/function: "app"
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
  ports:
  - appProtocol: "kubernetes.io/h2c"
    name: "http"
    port: 80
    protocol: "TCP"
    targetPort: 28868
