{{/*
Grants rules to a component. Takes (dict "root" $ "to" component "scope" scope "rules" YAML), where scope is
  own        the release's namespace
  functions  the namespaces that are served: all, or watchNamespaces
  cluster    the whole cluster
*/}}
{{- define "sojourn.grant" -}}
{{- $namespaces := list "" -}}
{{- if eq .scope "own" }}{{ $namespaces = list .root.Release.Namespace }}{{ end -}}
{{- if and (eq .scope "functions") .root.Values.watchNamespaces }}{{ $namespaces = .root.Values.watchNamespaces }}{{ end -}}
{{- range $namespace := $namespaces }}
{{- $kind := ternary "ClusterRole" "Role" (empty $namespace) }}
{{- $binding := dict "root" $.root "to" $.to "suffix" $.scope "namespace" $namespace "kind" $kind }}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: {{ $kind }}
metadata:
  {{- include "sojourn.grantMetadata" $binding | nindent 2 }}
rules:
  {{- $.rules | trim | nindent 2 }}
{{ include "sojourn.bind" (set $binding "role" (include "sojourn.grantName" $binding)) }}
{{- end }}
{{- end }}

{{/* Binds a role. Takes (dict "root" $ "to" component "suffix" word "kind" kind "role" name), and "namespace" for a Role. */}}
{{- define "sojourn.bind" }}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: {{ .kind }}Binding
metadata:
  {{- include "sojourn.grantMetadata" . | nindent 2 }}
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: {{ .kind }}, name: {{ .role | quote }}}
subjects:
  - kind: ServiceAccount
    name: {{ include "sojourn.name" (list .root .to) }}
    namespace: {{ .root.Release.Namespace }}
{{- end }}

{{/* The release's namespace is in the name, as these objects may live outside it. */}}
{{- define "sojourn.grantName" -}}
{{ .root.Release.Namespace }}:{{ include "sojourn.name" (list .root .to) }}:{{ .suffix }}
{{- end }}

{{- define "sojourn.grantMetadata" -}}
name: {{ include "sojourn.grantName" . | quote }}
{{- with .namespace }}
namespace: {{ . | quote }}
{{- end }}
labels:
  {{- include "sojourn.labels" (list .root .to) | nindent 2 }}
{{- end }}
