# refused: must be the IANA name of a time zone
apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata: {name: schedule-zone-as-offset}
spec:
  slo: {latency: 300ms}
  scaling:
    schedules:
      - {cron: "45 8 * * *", timeZone: "+02:00", duration: 2h, minReplicas: 10}
  template:
    spec:
      containers:
        - {name: app, image: example/thumbnails:1}
