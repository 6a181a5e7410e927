# A streaming chat function on FastAPI. For an event stream, the SLO is on the time to the first token.
# examples/README.md has the commands that run it.
apiVersion: sojourn.dev/v1alpha1
kind: FunctionService
metadata:
  name: chat
spec:
  slo: {latency: 1s, percentile: 95}
  template:
    spec:
      containers:
        - name: app
          # For a cluster, build an image with this folder's files and requirements.txt.
          image: localhost/sojourn/chat:0.1.0
          command: [uvicorn, "app:app", --host, "$(HOST)", --port, "$(PORT)", --no-access-log]
          # `sojourn run` replaces both, for each process.
          env: [{name: HOST, value: 0.0.0.0}, {name: PORT, value: "8080"}]
          ports: [{containerPort: 8080}]
          resources:
            requests: {cpu: 100m, memory: 96Mi}
