# Sojourn from your copy of this repository, and your functions from a folder of your own.
apiVersion: argoproj.io/v1alpha1
kind: Application
metadata: {name: sojourn, namespace: argocd}
spec:
  project: default
  source:
    repoURL: https://git.example.com/platform/sojourn.git
    targetRevision: main
    path: charts/sojourn
    helm:
      valuesObject:
        image: {repository: registry.example.com/sojourn}
  destination: {server: https://kubernetes.default.svc, namespace: sojourn-system}
  syncPolicy:
    automated: {prune: true, selfHeal: true}
    syncOptions: [CreateNamespace=true]
---
# No ignoreDifferences is needed: replicas are not in the spec, and the operator never writes one.
apiVersion: argoproj.io/v1alpha1
kind: Application
metadata: {name: functions, namespace: argocd}
spec:
  project: default
  source: {repoURL: https://git.example.com/shop/deploy.git, targetRevision: main, path: functions}
  destination: {server: https://kubernetes.default.svc, namespace: shop}
  syncPolicy:
    automated: {prune: true, selfHeal: true}
