# refused: must have at most 16 items
apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata: {name: seventeen-schedules}
spec:
  slo: {latency: 300ms}
  scaling:
    schedules:
      - {cron: "0 0 * * *", duration: 5m, minReplicas: 2}
      - {cron: "0 1 * * *", duration: 5m, minReplicas: 2}
      - {cron: "0 2 * * *", duration: 5m, minReplicas: 2}
      - {cron: "0 3 * * *", duration: 5m, minReplicas: 2}
      - {cron: "0 4 * * *", duration: 5m, minReplicas: 2}
      - {cron: "0 5 * * *", duration: 5m, minReplicas: 2}
      - {cron: "0 6 * * *", duration: 5m, minReplicas: 2}
      - {cron: "0 7 * * *", duration: 5m, minReplicas: 2}
      - {cron: "0 8 * * *", duration: 5m, minReplicas: 2}
      - {cron: "0 9 * * *", duration: 5m, minReplicas: 2}
      - {cron: "0 10 * * *", duration: 5m, minReplicas: 2}
      - {cron: "0 11 * * *", duration: 5m, minReplicas: 2}
      - {cron: "0 12 * * *", duration: 5m, minReplicas: 2}
      - {cron: "0 13 * * *", duration: 5m, minReplicas: 2}
      - {cron: "0 14 * * *", duration: 5m, minReplicas: 2}
      - {cron: "0 15 * * *", duration: 5m, minReplicas: 2}
      - {cron: "0 16 * * *", duration: 5m, minReplicas: 2}
  template:
    spec:
      containers:
        - {name: app, image: example/thumbnails:1}
