{{/* What all of Sojourn's pods and containers share. Each takes (list $ "component"). */}}

{{- define "sojourn.podMetadata" -}}
labels:
  {{- include "sojourn.labels" . | nindent 2 }}
annotations:
  {{- $scrape := dict "prometheus.io/scrape" "true" "prometheus.io/port" "9090" }}
  {{- merge (dict) ((first .).Values.podAnnotations | default dict) $scrape | toYaml | nindent 2 }}
{{- end }}

{{- define "sojourn.podSettings" -}}
{{- $ := first . -}}
{{- $values := get $.Values (last .) -}}
serviceAccountName: {{ include "sojourn.name" . }}
enableServiceLinks: false
securityContext:
  runAsNonRoot: true
  {{- /* With hostPID, a user of its own keeps the agent from signalling other pods' processes. */}}
  runAsUser: {{ ternary 61953 65532 (eq (last .) "agent") }}
  runAsGroup: 65532
  seccompProfile: {type: RuntimeDefault}
{{- with $.Values.priorityClassName }}
priorityClassName: {{ . | quote }}
{{- end }}
{{- with $.Values.image.pullSecrets }}
imagePullSecrets:
  {{- range . }}
  - name: {{ . | quote }}
  {{- end }}
{{- end }}
{{- with $values.nodeSelector }}
nodeSelector: {{ toJson . }}
{{- end }}
{{- with $values.tolerations }}
tolerations: {{ toJson . }}
{{- end }}
{{- end }}

{{- define "sojourn.spreadOverNodes" -}}
topologySpreadConstraints:
  - topologyKey: kubernetes.io/hostname
    maxSkew: 1
    whenUnsatisfiable: ScheduleAnyway
    matchLabelKeys: [pod-template-hash]
    labelSelector:
      matchLabels:
        {{- include "sojourn.selector" . | nindent 8 }}
{{- end }}

{{- define "sojourn.containerSecurity" -}}
securityContext:
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities: {drop: [ALL]}
{{- end }}

{{/* One Java server. Takes (dict "root" $ "name" values-key "image" module "main" class), and ends inside its env list. */}}
{{- define "sojourn.server" -}}
{{- $ := .root -}}
{{- $values := get $.Values .name -}}
name: {{ .name }}
image: "{{ $.Values.image.repository }}/{{ .image }}:{{ $.Values.image.tag | default $.Chart.AppVersion }}"
imagePullPolicy: {{ $.Values.image.pullPolicy }}
command: [java]
args:
  {{- range $values.jvmFlags }}
  - {{ . | quote }}
  {{- end }}
  - -XX:+ExitOnOutOfMemoryError
  - --enable-native-access=ALL-UNNAMED
  - -Dlogback.configurationFile=logback-{{ .image }}.xml
  - -cp
  - "@/app/jib-classpath-file"
  - {{ .main }}
ports:
  - {name: internal, containerPort: 9090}
startupProbe:
  httpGet: {path: /healthz, port: internal}
  periodSeconds: 1
  timeoutSeconds: 3
  failureThreshold: 180
readinessProbe:
  httpGet: {path: /readyz, port: internal}
  periodSeconds: 2
  timeoutSeconds: 5
livenessProbe:
  httpGet: {path: /healthz, port: internal}
  timeoutSeconds: 5
  failureThreshold: 6
resources: {{ toJson $values.resources }}
{{ include "sojourn.containerSecurity" . }}
volumeMounts:
  - {name: tmp, mountPath: /tmp}
  {{- if ne .name "operator" }}
  - {name: token, mountPath: /var/run/secrets/sojourn, readOnly: true}
  {{- end }}
  {{- range .mounts }}
  - {{ toJson . }}
  {{- end }}
env:
  - {name: SOJOURN_NAMESPACE, valueFrom: {fieldRef: {fieldPath: metadata.namespace}}}
  - {name: SOJOURN_POD_NAME, valueFrom: {fieldRef: {fieldPath: metadata.name}}}
  - {name: SOJOURN_POD_IP, valueFrom: {fieldRef: {fieldPath: status.podIP}}}
  - {name: SOJOURN_NODE_NAME, valueFrom: {fieldRef: {fieldPath: spec.nodeName}}}
  {{- if eq .name "gateway" }}
  - {name: SOJOURN_ZONE, valueFrom: {fieldRef: {fieldPath: "metadata.labels['topology.kubernetes.io/zone']"}}}
  {{- end }}
  - {name: SOJOURN_LOG_LEVEL, value: {{ $.Values.logLevel | upper | quote }}}
  - {name: SOJOURN_WATCH_NAMESPACES, value: {{ join "," $.Values.watchNamespaces | quote }}}
  {{- if ne .name "operator" }}
  - {name: SOJOURN_TOKEN_FILE, value: /var/run/secrets/sojourn/token}
  {{- end }}
{{- end }}

{{/* The operator makes the token, so that rendering the chart gives the same output every time. */}}
{{- define "sojourn.serverVolumes" -}}
- {name: tmp, emptyDir: {}}
{{- if ne (last .) "operator" }}
- {name: token, secret: {secretName: {{ include "sojourn.name" (list (first .) "token") }}}}
{{- end }}
{{- end }}
