# refused: Required value
apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata: {name: schedule-minimum-missing}
spec:
  slo: {latency: 300ms}
  scaling:
    schedules:
      - {cron: "45 8 * * *", duration: 2h}
  template:
    spec:
      containers:
        - {name: app, image: example/thumbnails:1}
