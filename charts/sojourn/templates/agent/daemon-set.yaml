{{- if .Values.scheduler.enabled }}
{{- $this := list . "agent" }}
{{- $mounts := ternary (list (dict "name" "sys" "mountPath" "/host/sys" "readOnly" true)) list .Values.agent.hostAccess }}
apiVersion: apps/v1
kind: DaemonSet
metadata:
  {{- include "sojourn.metadata" $this | nindent 2 }}
spec:
  # A node without an agent scores as neutral, so many may restart at once.
  updateStrategy:
    rollingUpdate: {maxUnavailable: 25%}
  selector:
    matchLabels:
      {{- include "sojourn.selector" $this | nindent 6 }}
  template:
    metadata:
      {{- include "sojourn.podMetadata" $this | nindent 6 }}
    spec:
      {{- include "sojourn.podSettings" $this | nindent 6 }}
      automountServiceAccountToken: false
      hostPID: {{ .Values.agent.hostAccess }}
      containers:
        - {{- include "sojourn.server" (dict "root" . "name" "agent" "image" "scheduler-extender" "main" "dev.sojourn.extender.agent.AgentMain" "mounts" $mounts) | nindent 10 }}
            - {name: SOJOURN_EXTENDER_HOST, value: {{ include "sojourn.name" (list . "scheduler") }}.{{ .Release.Namespace }}.svc}
            {{- if .Values.agent.exportStatistics }}
            - {name: SOJOURN_EXPORT_STATISTICS, value: "true"}
            {{- end }}
            {{- if .Values.agent.hostAccess }}
            - {name: SOJOURN_HOST_SYS, value: /host/sys}
            - {name: SOJOURN_LINK_MEGABITS, value: {{ .Values.agent.linkMegabits | int | quote }}}
            {{- end }}
      volumes:
        {{- include "sojourn.serverVolumes" $this | nindent 8 }}
        {{- if .Values.agent.hostAccess }}
        - {name: sys, hostPath: {path: /sys, type: Directory}}
        {{- end }}
{{- end }}
