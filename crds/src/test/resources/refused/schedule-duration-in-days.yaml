# refused: must be a duration from 1m to 744h
apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata: {name: schedule-duration-in-days}
spec:
  slo: {latency: 300ms}
  scaling:
    schedules:
      - {cron: "45 8 * * *", duration: 2d, minReplicas: 10}
  template:
    spec:
      containers:
        - {name: app, image: example/thumbnails:1}
