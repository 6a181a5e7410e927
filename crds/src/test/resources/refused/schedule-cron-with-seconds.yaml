# refused: must be five fields
apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata: {name: schedule-cron-with-seconds}
spec:
  slo: {latency: 300ms}
  scaling:
    schedules:
      - {cron: "0 45 8 * * 1-5", duration: 2h, minReplicas: 10}
  template:
    spec:
      containers:
        - {name: app, image: example/thumbnails:1}
