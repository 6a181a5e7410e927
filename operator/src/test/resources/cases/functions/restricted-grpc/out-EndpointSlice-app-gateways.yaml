addressType: "IPv4"
apiVersion: "discovery.k8s.io/v1"
endpoints:
- addresses:
  - "10.0.0.1"
  conditions:
    ready: true
  nodeName: "node-1"
kind: "EndpointSlice"
metadata:
  annotations:
    sojourn.dev/applied: "d65511d4204c9a86"
  labels:
    app.kubernetes.io/managed-by: "sojourn"
    endpointslice.kubernetes.io/managed-by: "sojourn.dev"
    kubernetes.io/service-name: "app"
    sojourn.dev/function: "app"
  name: "app-gateways"
  namespace: "shop"
  ownerReferences:
  - apiVersion: "sojourn.dev/v1alpha1"
    blockOwnerDeletion: true
    controller: true
    kind: "FunctionService"
    name: "app"
    uid: "uid-app"
ports:
- name: "http"
  port: 28868
  protocol: "TCP"
