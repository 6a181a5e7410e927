package dev.sojourn.operator.reconcile;

import dev.sojourn.crds.AllowFrom;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.Route;
import io.javaoperatorsdk.operator.api.reconciler.Context;
import org.jspecify.annotations.Nullable;

/** What a function's Services are made from. It reaches their dependents in the context. */
record ServiceConfig(Route route, int gatewayPort, @Nullable AllowFrom allowFrom) {
  static ServiceConfig in(Context<FunctionService> context) {
    return context
        .managedWorkflowAndDependentResourceContext()
        .getMandatory(ServiceConfig.class, ServiceConfig.class);
  }

  void putIn(Context<FunctionService> context) {
    context.managedWorkflowAndDependentResourceContext().put(ServiceConfig.class, this);
  }
}
