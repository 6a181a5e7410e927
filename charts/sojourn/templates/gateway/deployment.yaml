{{- $this := list . "gateway" }}
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "sojourn.metadata" $this | nindent 2 }}
spec:
  replicas: {{ .Values.gateway.replicas }}
  # Time for a new gateway to enter the functions' EndpointSlices before an old one leaves.
  minReadySeconds: 3
  strategy:
    rollingUpdate: {maxSurge: 1, maxUnavailable: 0}
  selector:
    matchLabels:
      {{- include "sojourn.selector" $this | nindent 6 }}
  template:
    metadata:
      {{- include "sojourn.podMetadata" $this | nindent 6 }}
    spec:
      {{- include "sojourn.podSettings" $this | nindent 6 }}
      {{- include "sojourn.spreadOverNodes" $this | nindent 6 }}
      terminationGracePeriodSeconds: {{ .Values.gateway.terminationGracePeriodSeconds }}
      containers:
        - {{- include "sojourn.server" (dict "root" . "name" "gateway" "image" "gateway" "main" "dev.sojourn.gateway.GatewayMain") | nindent 10 }}
            - {name: SOJOURN_THREADS, value: {{ .Values.gateway.threads | default 0 | quote }}}
            {{- $cpus := ternary "requests.cpu" "limits.cpu" (empty ((.Values.gateway.resources).limits).cpu) }}
            - {name: SOJOURN_CPUS, valueFrom: {resourceFieldRef: {resource: {{ $cpus }}}}}
            - {name: SOJOURN_ACCESS_LOG, value: {{ .Values.gateway.accessLog | default false | quote }}}
            {{- with .Values.gateway.tracing }}
            - {name: SOJOURN_TRACES_ENDPOINT, value: {{ .endpoint | default "" | quote }}}
            - {name: SOJOURN_TRACES_SAMPLE_RATIO, value: {{ .sampleRatio | default 0 | quote }}}
            {{- end }}
      volumes:
        {{- include "sojourn.serverVolumes" $this | nindent 8 }}
