{{- if not .Values.watchNamespaces }}
apiVersion: scheduling.k8s.io/v1
kind: PriorityClass
metadata:
  name: {{ .Release.Namespace }}.{{ include "sojourn.name" (list . "spot") }}
  labels:
    {{- include "sojourn.labels" (list . "operator") | nindent 4 }}
description: Spot workers, which give way to any other pod on a full node.
# Below the Cluster Autoscaler's default cut-off of -10, so that no node is added for them.
value: -100
preemptionPolicy: Never
{{- end }}
