{{- if .Values.networkPolicy.enabled }}
# The operator opens the gateways' function ports, each as its allowFrom says.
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
{{- end }}
