apiVersion: "v1"
kind: "Service"
metadata:
  annotations:
    sojourn.dev/applied: "1babc982ee8218c7"
    sojourn.dev/route: "{\"version\":1,\"port\":8080,\"http2\":false,\"timeoutSeconds\"\
      :30.0,\"sloSeconds\":0.3,\"sloQuantile\":0.95,\"concurrency\":4,\"zoneAffinity\"\
      :false,\"streamSlots\":10000,\"split\":{\"stable\":\"f84df60d33531712\",\"percent\"\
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
  - name: "http"
    port: 80
    protocol: "TCP"
    targetPort: 28868
