{{- if not .Values.watchNamespaces }}
{{- /* Whoever may view or edit a namespace's workloads may do the same with its functions. */}}
{{- range $role, $verbs := dict "view" (list "get" "list" "watch") "edit" (list "create" "update" "patch" "delete" "deletecollection") }}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: "{{ $.Release.Namespace }}:{{ include "sojourn.prefix" $ }}:{{ $role }}"
  labels:
    {{- include "sojourn.labels" (list $ "operator") | nindent 4 }}
    rbac.authorization.k8s.io/aggregate-to-{{ $role }}: "true"
rules:
  - {apiGroups: [sojourn.dev], resources: [functionservices, spotjobs], verbs: {{ toJson $verbs }}}
{{- end }}
{{- end }}
