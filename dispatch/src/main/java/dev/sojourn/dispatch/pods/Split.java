package dev.sojourn.dispatch.pods;

import org.jspecify.annotations.Nullable;

/**
 * How requests are divided between the pods of two templates, each named by its revision.
 *
 * @param stable null if all pods are alike
 * @param percent the candidate's share
 */
public record Split(@Nullable String stable, @Nullable String candidate, int percent) {
  public static final Split NONE = new Split(null, null, 0);

  public Split {
    if (percent < 0 || percent > (candidate == null ? 0 : 100)) {
      throw new IllegalArgumentException(
          "a share needs a candidate, and 0 to 100 percent, not " + percent);
    }
  }
}
