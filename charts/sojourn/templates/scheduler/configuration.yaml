{{- if .Values.scheduler.enabled }}
{{- $name := include "sojourn.name" (list . "scheduler") }}
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "sojourn.metadata" (list . "scheduler") | nindent 2 }}
data:
  scheduler.yaml: |
    apiVersion: kubescheduler.config.k8s.io/v1
    kind: KubeSchedulerConfiguration
    leaderElection:
      leaderElect: true
      resourceName: {{ $name }}
      resourceNamespace: {{ .Release.Namespace }}
    percentageOfNodesToScore: 100
    profiles:
      - schedulerName: {{ $name }}
    # Prioritize only, and ignorable: a dead or hung extender costs a pod the time-out and nothing more.
    extenders:
      - urlPrefix: http://127.0.0.1:8090/scheduler
        prioritizeVerb: prioritize
        weight: {{ .Values.scheduler.weight }}
        nodeCacheCapable: true
        ignorable: true
        httpTimeout: 300ms
{{- end }}
