{{- range concat (list "operator" "gateway") (ternary (list "scheduler" "agent") list .Values.scheduler.enabled) }}
---
apiVersion: v1
kind: ServiceAccount
metadata:
  {{- include "sojourn.metadata" (list $ .) | nindent 2 }}
{{- end }}
