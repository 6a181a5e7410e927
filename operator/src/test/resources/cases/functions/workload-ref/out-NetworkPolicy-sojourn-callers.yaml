apiVersion: "networking.k8s.io/v1"
kind: "NetworkPolicy"
metadata:
  labels:
    app.kubernetes.io/managed-by: "sojourn"
  name: "sojourn-callers"
  namespace: "system"
spec:
  ingress:
  - ports:
    - endPort: 32767
      port: 20000
      protocol: "TCP"
  podSelector:
    matchLabels:
      app.kubernetes.io/component: "gateway"
      app.kubernetes.io/name: "sojourn"
  policyTypes:
  - "Ingress"
