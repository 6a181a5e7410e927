{{ include "sojourn.grant" (dict "root" . "to" "operator" "scope" "own" "rules" (include "sojourn.operator.own" .)) }}
{{ include "sojourn.grant" (dict "root" . "to" "operator" "scope" "functions" "rules" (include "sojourn.operator.functions" .)) }}
{{- if not .Values.watchNamespaces }}
{{ include "sojourn.grant" (dict "root" . "to" "operator" "scope" "cluster" "rules" (include "sojourn.operator.pools" .)) }}
{{- end }}

{{- define "sojourn.operator.own" }}
- {apiGroups: [""], resources: [pods], verbs: [list, watch]}
- {apiGroups: [""], resources: [secrets], resourceNames: [{{ include "sojourn.name" (list . "token") }}], verbs: [get, create, patch]}
- {apiGroups: [""], resources: [configmaps], resourceNames: [sojourn-ports], verbs: [get, list, watch, create, patch]}
- {apiGroups: [networking.k8s.io], resources: [networkpolicies], verbs: [list, watch]}
- {apiGroups: [networking.k8s.io], resources: [networkpolicies], resourceNames: [sojourn-callers], verbs: [create, patch]}
- {apiGroups: [coordination.k8s.io], resources: [leases], verbs: [create]}
- {apiGroups: [coordination.k8s.io], resources: [leases], resourceNames: [sojourn-operator], verbs: [get, update, patch]}
{{- if .Values.scheduler.enabled }}
# To tell whether a scheduler still looks after a pod that no node fits.
- {apiGroups: [coordination.k8s.io], resources: [leases], resourceNames: [{{ include "sojourn.name" (list . "scheduler") }}], verbs: [get]}
{{- end }}
{{- end }}

{{- define "sojourn.operator.functions" }}
# Patched only for the finalizer of a function with a workloadRef.
- {apiGroups: [sojourn.dev], resources: [functionservices], verbs: [get, list, watch, patch]}
- {apiGroups: [sojourn.dev], resources: [functionservices/status], verbs: [patch]}
# For owner references that block deletion.
- {apiGroups: [sojourn.dev], resources: [functionservices/finalizers], verbs: [update]}
- {apiGroups: [apps], resources: [deployments], verbs: [get, list, watch, create, patch]}
# A new template's pods, and the templates to go back to.
- {apiGroups: [apps], resources: [replicasets, controllerrevisions], verbs: [get, list, watch, create, patch, delete]}
# To hand a promoted template's ReplicaSet to the Deployment, by an owner reference that blocks deletion.
- {apiGroups: [apps], resources: [deployments/finalizers], verbs: [update]}
- {apiGroups: [""], resources: [services], verbs: [get, list, watch, create, patch]}
- {apiGroups: [discovery.k8s.io], resources: [endpointslices], verbs: [get, list, watch, create, patch]}
# To drain and remove pods, and to hand a waiting pod to the default scheduler.
- {apiGroups: [""], resources: [pods], verbs: [list, watch, create, patch, delete]}
# To ask, in a dry run, whether its disruption budget lets a failing pod be replaced.
- {apiGroups: [""], resources: [pods/eviction], verbs: [create]}
- {apiGroups: [autoscaling], resources: [horizontalpodautoscalers], verbs: [list]}
- {apiGroups: [""], resources: [events], verbs: [create]}
{{- end }}

{{- define "sojourn.operator.pools" }}
- {apiGroups: [sojourn.dev], resources: [capacitypools, spotjobs], verbs: [get, list, watch]}
- {apiGroups: [sojourn.dev], resources: [capacitypools/status, spotjobs/status], verbs: [patch]}
- {apiGroups: [sojourn.dev], resources: [spotjobs/finalizers], verbs: [update]}
- {apiGroups: [batch], resources: [jobs], verbs: [get, list, watch, create, patch]}
- {apiGroups: [""], resources: [nodes, namespaces], verbs: [list, watch]}
{{- end }}
