package dev.sojourn.mlmodels.usage;

/** The stored form of what one busy pod of a function uses on an idle node. */
public record ResourceProfile(int version, Usage usage) {
  private static final int VERSION = 1;

  public ResourceProfile {
    if (version != VERSION) {
      throw new IllegalArgumentException(
          "a profile's version must be " + VERSION + ", not " + version);
    }
    if (usage == null || !usage.has(Statistic.CPU_TIME)) {
      throw new IllegalArgumentException("a profile needs usage.cpuTime");
    }
  }

  public static ResourceProfile of(Usage usage) {
    return new ResourceProfile(VERSION, usage);
  }
}
