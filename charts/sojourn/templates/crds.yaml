{{- /* Templates, as Helm never upgrades what is in crds/. */}}
{{- if .Values.crds.install }}
{{- $keep := dict "metadata" (dict "annotations" (dict "helm.sh/resource-policy" "keep" "argocd.argoproj.io/sync-options" "Delete=false,Prune=false")) }}
{{- range $path, $_ := .Files.Glob "files/*.sojourn.dev-v1.yml" }}
---
{{ $.Files.Get $path | fromYaml | merge (deepCopy $keep) | toYaml }}
{{- end }}
{{- end }}
