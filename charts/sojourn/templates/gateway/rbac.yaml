{{ include "sojourn.grant" (dict "root" . "to" "gateway" "scope" "own" "rules" (include "sojourn.gateway.own" .)) }}
{{ include "sojourn.grant" (dict "root" . "to" "gateway" "scope" "functions" "rules" (include "sojourn.gateway.functions" .)) }}

{{- define "sojourn.gateway.own" }}
- {apiGroups: [""], resources: [pods], verbs: [list, watch]}
- {apiGroups: [""], resources: [configmaps], resourceNames: [sojourn-ports], verbs: [list, watch]}
{{- end }}

{{- define "sojourn.gateway.functions" }}
- {apiGroups: [""], resources: [pods, services], verbs: [list, watch]}
- {apiGroups: [discovery.k8s.io], resources: [endpointslices], verbs: [list, watch]}
{{- end }}
