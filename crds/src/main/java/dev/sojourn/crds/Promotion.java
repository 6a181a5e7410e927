package dev.sojourn.crds;

import io.fabric8.kubernetes.api.model.ObjectMeta;
import org.jspecify.annotations.Nullable;

/**
 * The value of {@link Names#PROMOTE_ANNOTATION}. {@code REVISION@GENERATION} holds until the spec
 * is next edited, so a template that comes back later is judged. A bare revision holds for good.
 */
public final class Promotion {
  private Promotion() {}

  /** The value that promotes a revision under the function's present spec. */
  public static String of(String revision, FunctionService function) {
    return revision + "@" + function.getMetadata().getGeneration();
  }

  /** The revision that is promoted now, if any. */
  public static @Nullable String revision(FunctionService function) {
    ObjectMeta metadata = function.getMetadata();
    String value = metadata.getAnnotations().get(Names.PROMOTE_ANNOTATION);
    if (value == null || !value.contains("@")) {
      return value;
    }
    String revision = value.substring(0, value.indexOf('@'));
    return value.equals(of(revision, function)) ? revision : null;
  }
}
