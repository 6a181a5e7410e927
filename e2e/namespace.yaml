# Enforced, so that the cluster tests show that every component runs at the Restricted level.
apiVersion: v1
kind: Namespace
metadata:
  name: sojourn-system
  labels: {pod-security.kubernetes.io/enforce: restricted}
