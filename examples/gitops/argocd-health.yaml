# Teaches Argo CD to read a FunctionService's health:
#   kubectl -n argocd patch configmap argocd-cm --patch-file examples/gitops/argocd-health.yaml
data:
  resource.customizations.health.sojourn.dev_FunctionService: |
    if obj.status == nil or obj.status.observedGeneration ~= obj.metadata.generation then
      return {status = "Progressing", message = "Waiting for the operator to see this spec"}
    end
    local conditions = {}
    for _, condition in ipairs(obj.status.conditions or {}) do
      conditions[condition.type] = condition
    end
    local stalled, ready = conditions.Stalled or {}, conditions.Ready or {}
    if stalled.status == "True" then
      return {status = "Degraded", message = stalled.message}
    end
    -- A function at zero replicas is ready.
    if ready.status == "True" then
      return {status = "Healthy", message = ready.message}
    end
    return {status = "Progressing", message = ready.message}
