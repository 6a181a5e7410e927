# Sojourn from your copy of this repository, and your functions from a folder of your own.
apiVersion: source.toolkit.fluxcd.io/v1
kind: GitRepository
metadata: {name: sojourn, namespace: flux-system}
spec:
  interval: 10m
  url: https://git.example.com/platform/sojourn.git
  ref: {branch: main}
---
apiVersion: helm.toolkit.fluxcd.io/v2
kind: HelmRelease
metadata: {name: sojourn, namespace: flux-system}
spec:
  interval: 10m
  releaseName: sojourn
  targetNamespace: sojourn-system
  install: {createNamespace: true}
  chart:
    spec:
      chart: charts/sojourn
      sourceRef: {kind: GitRepository, name: sojourn}
  values:
    image: {repository: registry.example.com/sojourn}
---
# A FunctionService's status follows kstatus, so wait needs no health check of its own.
apiVersion: kustomize.toolkit.fluxcd.io/v1
kind: Kustomization
metadata: {name: functions, namespace: flux-system}
spec:
  interval: 5m
  sourceRef: {kind: GitRepository, name: flux-system}
  path: functions
  prune: true
  wait: true
