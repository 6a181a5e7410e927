# Teaches Argo CD to read the health of Sojourn's resources:
#   kubectl -n argocd patch configmap argocd-cm --patch-file examples/gitops/argocd-health.yaml
data:
  resource.customizations.health.sojourn.dev_FunctionService: &health |
    local status = obj.status or {}
    local conditions = {}
    for _, condition in ipairs(status.conditions or {}) do
      conditions[condition.type] = condition
    end
    local function is(kind, truth)
      return conditions[kind] ~= nil and conditions[kind].status == truth
    end
    local function health(name, kind)
      return {status = name, message = (conditions[kind] or {}).message}
    end

    -- A SpotJob that has ended stays so, whatever becomes of its spec.
    if is("Complete", "True") then return health("Healthy", "Complete") end
    if is("Failed", "True") then return health("Degraded", "Failed") end

    if status.observedGeneration ~= obj.metadata.generation then
      return {status = "Progressing", message = "Waiting for the operator to see this spec"}
    end
    if is("Stalled", "True") then return health("Degraded", "Stalled") end
    if not is("Ready", "True") then return health("Progressing", "Ready") end
    if conditions.Ready.reason == "RolloutHeld" then return health("Suspended", "Ready") end
    if is("ScalingActive", "False") and conditions.ScalingActive.reason == "Paused" then
      return health("Suspended", "ScalingActive")
    end
    -- A function at zero replicas is ready, and so is a SpotJob that has workers.
    return health("Healthy", "Ready")
  resource.customizations.health.sojourn.dev_CapacityPool: *health
  resource.customizations.health.sojourn.dev_SpotJob: *health
