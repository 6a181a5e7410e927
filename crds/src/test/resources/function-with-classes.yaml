apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata: {name: shop}
spec:
  slo: {latency: 300ms, percentile: 99, until: FirstByte}
  requestClasses:
    - {name: report, pathPrefix: /report, methods: [POST, PUT], slo: {latency: 2s}}
    - {name: export, pathPrefix: /report/export/, slo: {latency: 30s, percentile: 90, until: LastByte}}
    - {name: delete, methods: [DELETE], slo: {latency: 1s, until: Auto}}
  template:
    spec:
      containers:
        - {name: app, image: example/shop:1}
