{{/* The sojourn command. PyTorch and TensorFlow unpack their libraries into its home, which must be writable. */}}
{{- define "sojourn.trainerContainer" -}}
image: "{{ .Values.image.repository }}/trainer:{{ .Values.image.tag | default .Chart.AppVersion }}"
imagePullPolicy: {{ .Values.image.pullPolicy }}
command:
  - java
  - -XX:+UseSerialGC
  - -Xmx256m
  - -Duser.home=/tmp
  - --enable-native-access=ALL-UNNAMED
  - -cp
  - "@/app/jib-classpath-file"
  - dev.sojourn.cli.Sojourn
{{ include "sojourn.containerSecurity" . }}
{{- end }}
