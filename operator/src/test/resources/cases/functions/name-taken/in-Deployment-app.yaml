apiVersion: apps/v1
kind: Deployment
metadata: {namespace: shop, name: app}
spec:
  replicas: 3
  selector: {matchLabels: {app: app}}
  template:
    metadata: {labels: {app: app}}
    spec:
      containers: [{name: web, image: example/web:1, ports: [{containerPort: 8080}]}]
