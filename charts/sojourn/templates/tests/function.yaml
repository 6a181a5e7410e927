{{- /* helm test: a function is applied, and must answer through its Service and the gateway. */}}
{{- $namespace := .Values.watchNamespaces | default list | first | default .Release.Namespace }}
{{- $name := include "sojourn.name" (list . "test") }}
{{- $security := dict "runAsNonRoot" true "runAsUser" 65532 "seccompProfile" (dict "type" "RuntimeDefault") }}
{{- /* A namespace with a compute quota admits no pod without them. */}}
{{- $resources := dict "requests" (dict "cpu" "10m" "memory" "16Mi") "limits" (dict "cpu" "100m" "memory" "64Mi") }}
apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata:
  name: {{ $name }}
  namespace: {{ $namespace }}
  annotations:
    helm.sh/hook: test
    helm.sh/hook-weight: "-1"
    helm.sh/hook-delete-policy: before-hook-creation,hook-succeeded
spec:
  slo: {latency: 1s}
  timeout: 5s
  template:
    spec:
      terminationGracePeriodSeconds: 1
      securityContext: {{ toJson $security }}
      containers:
        - name: httpd
          image: {{ .Values.test.image | quote }}
          command: [httpd, -f, -p, "8080", -h, /etc]
          ports: [{containerPort: 8080}]
          resources: {{ toJson $resources }}
          {{- include "sojourn.containerSecurity" . | nindent 10 }}
---
apiVersion: v1
kind: Pod
metadata:
  name: {{ $name }}-caller
  namespace: {{ $namespace }}
  annotations:
    helm.sh/hook: test
    helm.sh/hook-delete-policy: before-hook-creation,hook-succeeded
spec:
  restartPolicy: Never
  activeDeadlineSeconds: 180
  automountServiceAccountToken: false
  securityContext: {{ toJson $security }}
  containers:
    - name: caller
      image: {{ .Values.test.image | quote }}
      command: [sh, -c, 'until timeout 10 wget -qO- http://{{ $name }}/hostname | grep {{ $name }}-; do sleep 1; done']
      resources: {{ toJson $resources }}
      {{- include "sojourn.containerSecurity" . | nindent 6 }}
