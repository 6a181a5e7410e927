package dev.sojourn.operator.reconcile;

import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.Names;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.javaoperatorsdk.operator.processing.event.source.filter.OnUpdateFilter;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The changes of a function that call for a reconciliation. Those of its status do not. */
public final class FunctionChanges implements OnUpdateFilter<FunctionService> {
  @Override
  public boolean accept(FunctionService changed, FunctionService before) {
    return !orders(changed).equals(orders(before));
  }

  /** An annotation does not raise the generation. */
  private static List<@Nullable Object> orders(FunctionService function) {
    ObjectMeta metadata = function.getMetadata();
    return Arrays.asList(
        metadata.getUid(),
        metadata.getGeneration(),
        metadata.getDeletionTimestamp(),
        metadata.getAnnotations().get(Names.PROMOTE_ANNOTATION),
        metadata.getAnnotations().get(Names.RESTART_ANNOTATION));
  }
}
