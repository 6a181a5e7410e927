{{- /* Templates, as Helm never upgrades what is in crds/. */}}
{{- if .Values.crds.install }}
{{- $keep := dict "metadata" (include "sojourn.keep" . | fromYaml) }}
{{- range $path, $_ := .Files.Glob "files/*.sojourn.dev-v1.yml" }}
---
{{ $.Files.Get $path | fromYaml | merge (deepCopy $keep) | toYaml }}
{{- end }}
{{- end }}

{{- define "sojourn.keep" -}}
annotations:
  helm.sh/resource-policy: keep
  argocd.argoproj.io/sync-options: Delete=false,Prune=false
{{- end }}
