{{- if .Values.scheduler.enabled }}
# Agents send their statistics to every extender, so that a standby is up to date when it takes over.
apiVersion: v1
kind: Service
metadata:
  {{- include "sojourn.metadata" (list . "scheduler") | nindent 2 }}
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector:
    {{- include "sojourn.selector" (list . "scheduler") | nindent 4 }}
  ports: [{name: internal, port: 9090}]
{{- end }}
