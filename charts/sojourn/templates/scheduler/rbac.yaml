{{- if .Values.scheduler.enabled }}
{{- /* The stock roles, since what a scheduler needs grows with each Kubernetes release. */}}
{{ include "sojourn.bind" (dict "root" . "to" "scheduler" "suffix" "pods" "kind" "ClusterRole" "role" "system:kube-scheduler") }}
{{ include "sojourn.bind" (dict "root" . "to" "scheduler" "suffix" "volumes" "kind" "ClusterRole" "role" "system:volume-scheduler") }}
{{ include "sojourn.bind" (dict "root" . "to" "scheduler" "suffix" "authentication" "kind" "Role" "namespace" "kube-system" "role" "extension-apiserver-authentication-reader") }}
{{ include "sojourn.grant" (dict "root" . "to" "scheduler" "scope" "own" "rules" (include "sojourn.scheduler.own" .)) }}
{{ include "sojourn.grant" (dict "root" . "to" "scheduler" "scope" "functions" "rules" (include "sojourn.scheduler.functions" .)) }}
{{- end }}

{{- define "sojourn.scheduler.own" }}
- {apiGroups: [coordination.k8s.io], resources: [leases], verbs: [create]}
- {apiGroups: [coordination.k8s.io], resources: [leases], resourceNames: [{{ include "sojourn.name" (list . "scheduler") }}], verbs: [get, update]}
# The model, and the profiles and rows learned in the cluster.
- {apiGroups: [""], resources: [configmaps], verbs: [create]}
- apiGroups: [""]
  resources: [configmaps]
  resourceNames:
    {{- range list "model" "model-last-good" "learned" }}
    - {{ include "sojourn.name" (list $ .) }}
    {{- end }}
  verbs: [get, list, watch, update]
{{- end }}

{{- define "sojourn.scheduler.functions" }}
# The extender writes on each pod why its node won.
- {apiGroups: [""], resources: [pods], verbs: [patch]}
{{- end }}
