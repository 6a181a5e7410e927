# refused: must have at most 16 items
apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata: {name: seventeen-classes}
spec:
  slo: {latency: 300ms}
  requestClasses:
    - {name: c0, pathPrefix: /0, slo: {latency: 2s}}
    - {name: c1, pathPrefix: /1, slo: {latency: 2s}}
    - {name: c2, pathPrefix: /2, slo: {latency: 2s}}
    - {name: c3, pathPrefix: /3, slo: {latency: 2s}}
    - {name: c4, pathPrefix: /4, slo: {latency: 2s}}
    - {name: c5, pathPrefix: /5, slo: {latency: 2s}}
    - {name: c6, pathPrefix: /6, slo: {latency: 2s}}
    - {name: c7, pathPrefix: /7, slo: {latency: 2s}}
    - {name: c8, pathPrefix: /8, slo: {latency: 2s}}
    - {name: c9, pathPrefix: /9, slo: {latency: 2s}}
    - {name: c10, pathPrefix: /10, slo: {latency: 2s}}
    - {name: c11, pathPrefix: /11, slo: {latency: 2s}}
    - {name: c12, pathPrefix: /12, slo: {latency: 2s}}
    - {name: c13, pathPrefix: /13, slo: {latency: 2s}}
    - {name: c14, pathPrefix: /14, slo: {latency: 2s}}
    - {name: c15, pathPrefix: /15, slo: {latency: 2s}}
    - {name: c16, pathPrefix: /16, slo: {latency: 2s}}
  template:
    spec:
      containers:
        - {name: app, image: example/thumbnails:1}
