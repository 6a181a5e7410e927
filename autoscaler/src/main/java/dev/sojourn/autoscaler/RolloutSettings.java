package dev.sojourn.autoscaler;

/**
 * How a new template replaces the stable one.
 *
 * @param percent the share of the requests at which Manual holds it, and with which Guarded begins
 * @param surge whether its pods run beside those that the load needs, and not in their place
 */
public record RolloutSettings(Strategy strategy, int percent, boolean surge) {
  public static final RolloutSettings DEFAULT = of(Strategy.GUARDED);

  /** What decides a new template's share. */
  public enum Strategy {
    GUARDED,
    MANUAL,
    IMMEDIATE
  }

  public RolloutSettings {
    Check.that(percent >= 0 && percent <= 100, "the rollout's percent", "from 0 to 100", percent);
  }

  /** With surge, and the strategy's usual share. */
  public static RolloutSettings of(Strategy strategy) {
    return new RolloutSettings(strategy, strategy == Strategy.MANUAL ? 10 : 5, true);
  }

  public RolloutSettings withPercent(int share) {
    return new RolloutSettings(strategy, share, surge);
  }

  public RolloutSettings withSurge(boolean wanted) {
    return new RolloutSettings(strategy, percent, wanted);
  }
}
