{{- if .Values.scheduler.enabled }}
{{- $this := list . "scheduler" }}
{{- /* Managed clusters add a suffix to the version, such as -gke.100, that no image has. */}}
{{- $tag := .Values.scheduler.image.tag | default (regexFind "^v[0-9]+\\.[0-9]+\\.[0-9]+" .Capabilities.KubeVersion.Version) }}
{{- /* Before 1.31 the scheduler has /healthz alone. */}}
{{- $version := regexFind "^v[0-9]+\\.[0-9]+" $tag | default .Capabilities.KubeVersion.Version }}
{{- $healthzOnly := semverCompare "<1.31-0" $version }}
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "sojourn.metadata" $this | nindent 2 }}
spec:
  replicas: {{ .Values.scheduler.replicas }}
  selector:
    matchLabels:
      {{- include "sojourn.selector" $this | nindent 6 }}
  template:
    metadata:
      {{- include "sojourn.podMetadata" $this | nindent 6 }}
        sojourn.dev/configuration: {{ include (print .Template.BasePath "/scheduler/configuration.yaml") . | sha256sum | quote }}
    spec:
      {{- include "sojourn.podSettings" $this | nindent 6 }}
      {{- include "sojourn.spreadOverNodes" $this | nindent 6 }}
      containers:
        - name: kube-scheduler
          image: "{{ .Values.scheduler.image.repository }}:{{ $tag }}"
          imagePullPolicy: {{ .Values.image.pullPolicy }}
          command: [kube-scheduler, --config=/etc/sojourn/scheduler.yaml, --logging-format=json]
          readinessProbe:
            httpGet: {path: {{ ternary "/healthz" "/readyz" $healthzOnly }}, port: 10259, scheme: HTTPS}
            periodSeconds: 3
            timeoutSeconds: 5
          livenessProbe:
            httpGet: {path: {{ ternary "/healthz" "/livez" $healthzOnly }}, port: 10259, scheme: HTTPS}
            timeoutSeconds: 5
            failureThreshold: 6
          resources: {{ toJson .Values.scheduler.resources }}
          {{- include "sojourn.containerSecurity" . | nindent 10 }}
          volumeMounts:
            - {name: configuration, mountPath: /etc/sojourn, readOnly: true}
        - {{- include "sojourn.server" (dict "root" . "name" "extender" "image" "scheduler-extender" "main" "dev.sojourn.extender.ExtenderMain") | nindent 10 }}
            - {name: SOJOURN_SCHEDULER_NAME, value: {{ include "sojourn.name" $this }}}
            - {name: SOJOURN_MODEL_CONFIGMAP, value: {{ include "sojourn.name" (list . "model") }}}
            - {name: SOJOURN_LEARNED_CONFIGMAP, value: {{ include "sojourn.name" (list . "learned") }}}
        {{- if .Values.extender.savedModel.volume }}
            - {name: SOJOURN_SIDECAR_PORT, value: "8501"}
        - name: tensorflow
          {{- include "sojourn.trainerContainer" . | nindent 10 }}
          args: [model, serve, /model, --port=8501]
          resources: {{ toJson .Values.extender.savedModel.resources }}
          volumeMounts:
            - {name: tmp, mountPath: /tmp}
            - {name: saved-model, mountPath: /model, readOnly: true}
        {{- end }}
      volumes:
        {{- include "sojourn.serverVolumes" $this | nindent 8 }}
        {{- with .Values.extender.savedModel.volume }}
        - {{ toJson (merge (dict "name" "saved-model") .) }}
        {{- end }}
        - {name: configuration, configMap: {name: {{ include "sojourn.name" $this }}}}
{{- end }}
