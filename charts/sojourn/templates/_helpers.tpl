{{/* Helpers that concern one component take (list $ "component"). */}}

{{- define "sojourn.prefix" -}}
{{ ternary .Release.Name (printf "%s-sojourn" .Release.Name) (contains "sojourn" .Release.Name) | trunc 45 | trimSuffix "-" }}
{{- end }}

{{- define "sojourn.name" -}}
{{ include "sojourn.prefix" (first .) }}-{{ last . }}
{{- end }}

{{- define "sojourn.selector" -}}
app.kubernetes.io/name: sojourn
app.kubernetes.io/component: {{ last . }}
{{- end }}

{{- define "sojourn.labels" -}}
{{- $ := first . -}}
{{ include "sojourn.selector" . }}
app.kubernetes.io/instance: {{ $.Release.Name }}
app.kubernetes.io/version: {{ $.Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ $.Release.Service }}
{{- end }}

{{- define "sojourn.metadata" -}}
name: {{ include "sojourn.name" . }}
namespace: {{ (first .).Release.Namespace }}
labels:
  {{- include "sojourn.labels" . | nindent 2 }}
{{- end }}
