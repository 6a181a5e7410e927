# Wherever they stand, resources (requests, limits), nodeSelector and tolerations are as in a pod's spec,
# and jvmFlags are that server's options for java. A list that you set replaces the one here.

image:
  # Holds the images operator, gateway, scheduler-extender and trainer.
  repository: localhost/sojourn
  # Empty: the chart's appVersion.
  tag: ""
  # Of every container of the release: Always, IfNotPresent or Never.
  pullPolicy: IfNotPresent
  # Names of Secrets in the release's namespace.
  pullSecrets: []

# Of every Sojourn server: error, warn, info or debug.
logLevel: info

# Serve FunctionServices in these namespaces only, with Roles in place of ClusterRoles. Empty: all.
watchNamespaces: []

# Added to every pod of the release.
podAnnotations: {}
# A PriorityClass for every pod of the release. Empty: the cluster's default.
priorityClassName: ""

crds:
  # Install and upgrade the CRDs. An uninstall leaves them, and so every FunctionService.
  # With them comes an admission policy that refuses a pod template of more than 64 KiB.
  install: true

networkPolicy:
  # Close each component's internal port to all but Sojourn's pods and the peers in metricsFrom.
  enabled: true
  # NetworkPolicy peers that may scrape /metrics.
  metricsFrom:
    - namespaceSelector:
        matchLabels: {kubernetes.io/metadata.name: monitoring}

monitoring:
  # A PodMonitor, and the alert rules as a PrometheusRule. Needs the Prometheus Operator's CRDs.
  prometheusOperator: false
  # The dashboard, in a ConfigMap that Grafana's sidecar finds.
  dashboard: false
  # Put on these objects, for your Prometheus to select them.
  labels: {}

test:
  # For helm test: any image with busybox's httpd and wget.
  image: busybox:1.37

operator:
  # One leads; the others stand by.
  replicas: 2
  jvmFlags: [-XX:+UseSerialGC, -Xms32m, -Xmx192m, -XX:TieredStopAtLevel=1]
  resources:
    requests: {cpu: 200m, memory: 256Mi}
    limits: {memory: 512Mi}
  nodeSelector: {}
  tolerations: []

gateway:
  # All serve. Each function's queue is at one of them, which leases a busy function's slots to the others.
  replicas: 2
  # Threads that carry requests, at most 16. 0: one for each CPU of the limit or, without one, of the request, but at least 2.
  threads: 0
  # One line of JSON on standard output for each request.
  accessLog: false
  tracing:
    # An OTLP/HTTP URL, such as http://otel-collector.monitoring:4318. Empty: no spans.
    endpoint: ""
    # The share of requests without a traceparent that begin a trace. The others follow their caller's choice.
    sampleRatio: 0.01
  jvmFlags:
    - -XX:+UseSerialGC
    - -Xms24m
    - -Xmn8m
    # Fits the limits on connections and waiting bytes. The heap only grows in an overload.
    - -Xmx160m
    - -XX:MaxDirectMemorySize=256m
    # Returns what the compilers have used.
    - -XX:TrimNativeHeapInterval=1000
    - --sun-misc-unsafe-memory-access=allow
    - -Dio.netty.leakDetection.level=disabled
    - -Dio.netty.jfr.enabled=false
  # Must outlast the longest request: a stopping gateway finishes those that it holds.
  terminationGracePeriodSeconds: 330
  resources:
    requests: {cpu: 250m, memory: 192Mi}
    limits: {memory: 512Mi}
  nodeSelector: {}
  tolerations: []

# A second kube-scheduler with the Smart Spread extender beside it, and an agent on each node.
scheduler:
  # Off: the cluster's own scheduler places all function pods.
  enabled: true
  # One leads; the others stand by.
  replicas: 2
  image:
    # The stock scheduler, or your mirror of it.
    repository: registry.k8s.io/kube-scheduler
    # Empty: the cluster's own version.
    tag: ""
  # The extender's scores against the built-in ones. At 20, one step of ten equals both resource plugins.
  weight: 20
  resources:
    requests: {cpu: 50m, memory: 64Mi}
  nodeSelector: {}
  tolerations: []

extender:
  jvmFlags:
    - -XX:+UseSerialGC
    - -Xms24m
    - -Xmx48m
    # These keep the optimising compiler's own memory small.
    - -XX:CompileCommand=quiet
    - -XX:CompileCommand=MemLimit,*.*,6m
    - -XX:TrimNativeHeapInterval=5000
  resources:
    requests: {cpu: 50m, memory: 160Mi}
    limits: {memory: 320Mi}
  # Rank nodes with a TensorFlow SavedModel of your own, served by a sidecar from the trainer's image.
  savedModel:
    # Any volume source that holds it, such as {persistentVolumeClaim: {claimName: model}}. Empty: no sidecar.
    volume: {}
    resources:
      requests: {cpu: 50m, memory: 512Mi}

# Retrains on the rows that the extender records, and installs the new model only if it is better.
trainer:
  # Runs as a CronJob. Needs scheduler.enabled.
  enabled: false
  # In cron's notation.
  schedule: "17 3 * * *"
  resources:
    requests: {cpu: 200m, memory: 512Mi}
    limits: {memory: 1536Mi}
  nodeSelector: {}
  tolerations: []

agent:
  # Read the pods' cgroups and the node's network counters, through hostPID and a read-only mount of /sys.
  # Learned resource profiles need it, and so do nodes that share a kernel, as Kind's do.
  # Off: the agent reads /proc alone, and the whole release meets the Restricted Pod Security level.
  hostAccess: true
  # What each node's network link carries. 0: ask its driver, which on a virtual machine rarely knows.
  linkMegabits: 0
  # Show the node's statistics in /metrics, which needs no token.
  exportStatistics: false
  jvmFlags: [-XX:+UseSerialGC, -Xms8m, -Xmx24m, -XX:TieredStopAtLevel=1]
  resources:
    requests: {cpu: 10m, memory: 96Mi}
    limits: {memory: 192Mi}
  nodeSelector: {}
  tolerations: []
