{{- if .Values.networkPolicy.enabled }}
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "sojourn.metadata" (list . "internal") | nindent 2 }}
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: sojourn}
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: {app.kubernetes.io/name: sojourn}
    {{- with .Values.networkPolicy.metricsFrom }}
    - from: {{ toJson . }}
      ports: [{port: 9090}]
    {{- end }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "sojourn.metadata" (list . "gateway") | nindent 2 }}
spec:
  podSelector:
    matchLabels:
      {{- include "sojourn.selector" (list . "gateway") | nindent 6 }}
  policyTypes: [Ingress]
  ingress:
    # The functions' ports.
    - ports: [{port: 20000, endPort: 32767}]
{{- end }}
