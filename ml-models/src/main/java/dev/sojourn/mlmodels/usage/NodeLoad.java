package dev.sojourn.mlmodels.usage;

/**
 * A node's size and what runs on it.
 *
 * @param usage for each core, so that nodes of any size compare
 */
public record NodeLoad(double cores, Usage usage) {
  public NodeLoad {
    if (!(cores > 0 && Double.isFinite(cores))) {
      throw new IllegalArgumentException("cores must be above 0, but is " + cores);
    }
  }
}
