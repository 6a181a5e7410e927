apiVersion: "networking.k8s.io/v1"
kind: "NetworkPolicy"
metadata:
  labels:
    app.kubernetes.io/managed-by: "sojourn"
  name: "sojourn-callers"
  namespace: "system"
spec:
  ingress:
  - from:
    - namespaceSelector:
        matchExpressions:
        - key: "kubernetes.io/metadata.name"
          operator: "In"
          values:
          - "frontend"
    ports:
    - port: 28868
      protocol: "TCP"
  - ports:
    - endPort: 28867
      port: 20000
      protocol: "TCP"
    - endPort: 32767
      port: 28869
      protocol: "TCP"
  podSelector:
    matchLabels:
      app.kubernetes.io/component: "gateway"
      app.kubernetes.io/name: "sojourn"
  policyTypes:
  - "Ingress"
