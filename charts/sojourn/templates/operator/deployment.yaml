{{- $this := list . "operator" }}
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "sojourn.metadata" $this | nindent 2 }}
spec:
  replicas: {{ .Values.operator.replicas }}
  selector:
    matchLabels:
      {{- include "sojourn.selector" $this | nindent 6 }}
  template:
    metadata:
      {{- include "sojourn.podMetadata" $this | nindent 6 }}
    spec:
      {{- include "sojourn.podSettings" $this | nindent 6 }}
      {{- include "sojourn.spreadOverNodes" $this | nindent 6 }}
      containers:
        - {{- include "sojourn.server" (dict "root" . "name" "operator" "image" "operator" "main" "dev.sojourn.operator.OperatorMain") | nindent 10 }}
            - {name: SOJOURN_TOKEN_SECRET, value: {{ include "sojourn.name" (list . "token") }}}
            - {name: SOJOURN_NETWORK_POLICIES, value: {{ quote .Values.networkPolicy.enabled }}}
            {{- if not .Values.watchNamespaces }}
            - {name: SOJOURN_SPOT_PRIORITY_CLASS, value: {{ .Release.Namespace }}.{{ include "sojourn.name" (list . "spot") }}}
            {{- end }}
            {{- if .Values.scheduler.enabled }}
            - {name: SOJOURN_SCHEDULER_NAME, value: {{ include "sojourn.name" (list . "scheduler") }}}
            {{- end }}
      volumes:
        {{- include "sojourn.serverVolumes" $this | nindent 8 }}
