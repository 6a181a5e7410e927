{{- range $component := list "operator" "gateway" "scheduler" }}
{{- $values := get $.Values $component }}
{{- if and (gt (int $values.replicas) 1) (dig "enabled" true $values) }}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  {{- include "sojourn.metadata" (list $ $component) | nindent 2 }}
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      {{- include "sojourn.selector" (list $ $component) | nindent 6 }}
{{- end }}
{{- end }}
