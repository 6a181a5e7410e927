apiVersion: apps/v1
kind: Deployment
metadata: {namespace: shop, name: legacy}
spec:
  replicas: 3
  selector: {matchLabels: {app: legacy}}
  template:
    metadata: {labels: {app: legacy}}
    spec:
      containers: [{name: web, image: example/web:1, ports: [{containerPort: 8080}]}]
