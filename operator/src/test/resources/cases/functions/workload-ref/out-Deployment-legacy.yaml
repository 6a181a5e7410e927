apiVersion: "apps/v1"
kind: "Deployment"
metadata:
  generation: 1
  labels:
    sojourn.dev/function: "app"
    sojourn.dev/replicas-found: "3"
  name: "legacy"
  namespace: "shop"
spec:
  replicas: 3
  selector:
    matchLabels:
      app: "legacy"
  template:
    metadata:
      labels:
        app: "legacy"
    spec:
      containers:
      - image: "example/web:1"
        name: "web"
        ports:
        - containerPort: 8080
