apiVersion: "v1"
data:
  holders: |
    28868 shop/app
  restingUntil: ""
  version: "1"
kind: "ConfigMap"
metadata:
  labels:
    app.kubernetes.io/managed-by: "sojourn"
  name: "sojourn-ports"
  namespace: "system"
