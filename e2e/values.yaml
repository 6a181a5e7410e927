# The test cluster's nodes have one core each, so no standbys and small requests.
operator:
  replicas: 1
  resources: {requests: {cpu: 50m}}
gateway:
  resources: {requests: {cpu: 50m}}
scheduler:
  replicas: 1
test:
  image: localhost/busybox:local
