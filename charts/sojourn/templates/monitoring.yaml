{{- if .Values.monitoring.prometheusOperator }}
apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  {{- include "sojourn.monitoringMetadata" . | nindent 2 }}
spec:
  selector:
    matchLabels: {app.kubernetes.io/name: sojourn}
  podMetricsEndpoints:
    # The namespace label names the function's namespace, not that of the scraped pod.
    - {port: internal, honorLabels: true}
---
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  {{- include "sojourn.monitoringMetadata" . | nindent 2 }}
spec:
  {{- .Files.Get "files/monitoring/alerts.yaml" | nindent 2 }}
{{- end }}
{{- if .Values.monitoring.dashboard }}
---
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "sojourn.monitoringMetadata" . | nindent 2 }}
    grafana_dashboard: "1"
data:
  sojourn.json: {{ .Files.Get "files/monitoring/dashboard.json" | quote }}
{{- end }}

{{- define "sojourn.monitoringMetadata" -}}
{{ include "sojourn.metadata" (list . "monitoring") }}
  {{- range $key, $value := .Values.monitoring.labels }}
  {{ $key | quote }}: {{ $value | quote }}
  {{- end }}
{{- end }}
