{{- if and .Values.scheduler.enabled .Values.trainer.enabled }}
{{- $this := list . "trainer" }}
apiVersion: v1
kind: ServiceAccount
metadata:
  {{- include "sojourn.metadata" $this | nindent 2 }}
---
apiVersion: batch/v1
kind: CronJob
metadata:
  {{- /* The longest name that a CronJob may have. */}}
  name: {{ include "sojourn.name" $this | trunc 52 }}
  namespace: {{ .Release.Namespace }}
  labels:
    {{- include "sojourn.labels" $this | nindent 4 }}
spec:
  schedule: {{ .Values.trainer.schedule | quote }}
  concurrencyPolicy: Forbid
  jobTemplate:
    spec:
      backoffLimit: 1
      activeDeadlineSeconds: 1800
      template:
        metadata:
          labels:
            {{- include "sojourn.labels" $this | nindent 12 }}
          annotations: {{ toJson .Values.podAnnotations }}
        spec:
          {{- include "sojourn.podSettings" $this | nindent 10 }}
          restartPolicy: Never
          containers:
            - name: trainer
              {{- include "sojourn.trainerContainer" . | nindent 14 }}
              args: [model, retrain, --namespace={{ .Release.Namespace }}, --prefix={{ include "sojourn.prefix" . }}]
              resources: {{ toJson .Values.trainer.resources }}
              volumeMounts:
                - {name: tmp, mountPath: /tmp}
          volumes:
            - {name: tmp, emptyDir: {}}
{{ include "sojourn.grant" (dict "root" . "to" "trainer" "scope" "own" "rules" (include "sojourn.trainer.own" .)) }}
{{- end }}

{{- define "sojourn.trainer.own" }}
- {apiGroups: [""], resources: [configmaps], verbs: [create]}
- {apiGroups: [""], resources: [configmaps], resourceNames: [{{ include "sojourn.name" (list . "learned") }}], verbs: [get]}
- {apiGroups: [""], resources: [configmaps], resourceNames: [{{ include "sojourn.name" (list . "model") }}], verbs: [get, update]}
{{- end }}
