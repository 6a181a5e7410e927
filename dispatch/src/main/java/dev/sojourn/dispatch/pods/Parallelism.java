package dev.sojourn.dispatch.pods;

/**
 * How many requests a pod can work on at once, where more would only take turns on its cores.
 *
 * <p>Each answer is filed under the number of requests that its pod held when it was sent, which
 * does not depend on its own work. Its share of the pod is the inverse of the pod's throughput. The
 * cores are full at the lowest number beyond which requests take clearly longer while their shares
 * hardly shrink. A function that only waits shows the opposite, and is never narrowed.
 *
 * <p>Once pods are held to that number, no evidence comes from beyond it. So now and then one pod
 * is let fill to twice as many, and the number is given up if that gains throughput. These trials
 * also show the autoscaler how requests share a pod.
 *
 * <p>Pods that are full from their first second give no evidence from below, and a request of 100
 * ms passes for one of 400. So in such an overload one pod is given single requests, once.
 */
final class Parallelism {
  static final int UNBOUNDED = Integer.MAX_VALUE;

  /** Pods that work on more than this at once are not told from those that only wait. */
  private static final int MOST = 32;

  /** Evidence lasts for this many requests, and for at least this many seconds. */
  private static final double MEMORY_REQUESTS = 1000;

  private static final double MEMORY_SECONDS = 20;

  private static final double LEAST_SAMPLES = 8;

  /** The crowd must gain less throughput than this, and lengthen the time by more than that. */
  private static final double GAIN = 1.15;

  private static final double SLOWDOWN = 1.15;

  /** Where work varies more than this, a short request is better off beside a long one. */
  private static final double MOST_CV = 1.2;

  /** Rounds of requests between trials, and between them while they seem to gain throughput. */
  private static final int TRIAL_GAP = 60;

  private static final int TRIAL_GAP_IN_DOUBT = 8;

  /** Only as many trials are remembered as this standard error takes. */
  private static final double TRIAL_ERROR = 0.08;

  /** A crowd that a pod clears within this share of the SLO makes nobody late. */
  private static final double HARMLESS = 0.1;

  /** Seconds. A core would stand idle for a round trip after each request shorter than this. */
  private static final double SHORT = 0.02;

  /** Single requests are tried after so many seconds of overload, and at most so many. */
  private static final double OVERLOAD_SECONDS = 5;

  private static final int MOST_SINGLES = 300;

  private static final double GAIN_THAT_ENDS_SINGLES = 1.7;

  /** A pod that holds more than this would lose too much throughput, if its requests only wait. */
  private static final int MOST_FOR_SINGLES = 16;

  private static final class Samples {
    double count;
    double seconds;
    double shares;
    double squaredShares;

    void add(Samples other) {
      count += other.count;
      seconds += other.seconds;
      shares += other.shares;
      squaredShares += other.squaredShares;
    }

    void fade(double keep) {
      count *= keep;
      seconds *= keep;
      shares *= keep;
      squaredShares *= keep;
    }

    double meanShare() {
      return shares / count;
    }

    double cv() {
      return Math.sqrt(Math.max(0, squaredShares * count / (shares * shares) - 1));
    }
  }

  /**
   * What a crowd does to a pod, as ratios to one level.
   *
   * @param error the standard error of each, relative to it
   */
  private record Effect(double gain, double slowdown, double error) {
    boolean showsFullCores() {
      return gain * (1 + error) <= GAIN && slowdown * (1 - 2 * error) >= SLOWDOWN;
    }

    boolean showsRoom() {
      return gain * (1 - error) > GAIN;
    }
  }

  /** By the number held, less one. The last takes all beyond {@link #MOST}. */
  private final Samples[] levels = new Samples[MOST + 1];

  private int cores = UNBOUNDED;
  private int width = UNBOUNDED;
  private boolean inDoubt;

  /** The share of about the last three requests that were sent beyond the cores. */
  private double recentShare;

  private long sinceReview;
  private long sinceTrial;
  private double reviewedAt;
  private double keptUpAt;
  private int singles;

  Parallelism() {
    for (int i = 0; i < levels.length; i++) {
      levels[i] = new Samples();
    }
  }

  /** The requests that a pod should be given. */
  int width() {
    return width;
  }

  /** Takes an answer, and says whether it is time for a trial. */
  boolean add(int held, double seconds, double share) {
    Samples level = levels[Math.min(held, levels.length) - 1];
    singles = Math.min(MOST_SINGLES, singles + (held == 1 ? 1 : 0));
    level.count++;
    level.seconds += seconds;
    level.shares += share;
    level.squaredShares += share * share;
    if (held > cores) {
      recentShare += (share - recentShare) / 3;
      inDoubt = GAIN * recentShare < levels[cores - 1].meanShare();
    }
    sinceReview++;
    boolean due = ++sinceTrial >= (long) width * (inDoubt ? TRIAL_GAP_IN_DOUBT : TRIAL_GAP);
    sinceTrial = due ? 0 : sinceTrial;
    return due;
  }

  void forget() {
    fadeFrom(0, 0);
    singles = 0;
    cores = UNBOUNDED;
    width = UNBOUNDED;
  }

  /** Draws the conclusions, for requests that have so many seconds in all. */
  void review(double deadline, double now) {
    double age =
        Math.min((double) sinceReview / MEMORY_REQUESTS, (now - reviewedAt) / MEMORY_SECONDS);
    reviewedAt = now;
    if (sinceReview == 0) {
      return;
    }
    sinceReview = 0;
    if (cores != UNBOUNDED && effect(cores, beyond(cores)).showsRoom()) {
      cores = UNBOUNDED;
    }
    narrow();
    width = UNBOUNDED;
    if (cores != UNBOUNDED && levels[cores - 1].cv() <= MOST_CV) {
      // The next few trials must be able to outweigh what is known.
      double enough = Math.max(LEAST_SAMPLES, Math.pow(levels[cores - 1].cv() / TRIAL_ERROR, 2));
      fadeFrom(cores, Math.min(1, enough / beyond(cores).count));
      double share = levels[cores - 1].meanShare();
      width = (int) Math.max(cores + (share < SHORT ? 1 : 0), HARMLESS * deadline / share);
    }
    fadeFrom(0, Math.exp(-age));
  }

  /** Whether one pod should be given single requests, as sharing may be what makes them late. */
  boolean wantsSingles(boolean overloaded, double deadline, double now) {
    keptUpAt = overloaded ? keptUpAt : now;
    if (cores == 1 || singles >= MOST_SINGLES || now - keptUpAt < OVERLOAD_SECONDS) {
      return false;
    }
    Samples crowd = beyond(1);
    if (crowd.count < LEAST_SAMPLES) {
      return false;
    }
    // On one core the trial costs nothing. Anywhere else a few requests show that it does.
    if (levels[0].count >= LEAST_SAMPLES && effect(1, crowd).gain() > GAIN_THAT_ENDS_SINGLES) {
      singles = MOST_SINGLES;
      return false;
    }
    return crowd.seconds / crowd.count > deadline / 2
        && (cores <= MOST_FOR_SINGLES || beyond(MOST_FOR_SINGLES).count < 1);
  }

  private void narrow() {
    int found = cores;
    Samples crowd = new Samples();
    for (int held = MOST; held >= 1; held--) {
      crowd.add(levels[held]);
      if (held < found
          && Math.min(crowd.count, levels[held - 1].count) >= LEAST_SAMPLES
          && effect(held, crowd).showsFullCores()) {
        found = held;
      }
    }
    if (found < cores) {
      cores = found;
      recentShare = levels[cores - 1].meanShare();
    }
  }

  private Effect effect(int held, Samples crowd) {
    Samples level = levels[held - 1];
    return new Effect(
        level.meanShare() / crowd.meanShare(),
        (crowd.seconds / crowd.count) / (level.seconds / level.count),
        Math.max(level.cv(), crowd.cv()) * Math.sqrt(1 / level.count + 1 / crowd.count));
  }

  private Samples beyond(int held) {
    Samples crowd = new Samples();
    for (int i = held; i < levels.length; i++) {
      crowd.add(levels[i]);
    }
    return crowd;
  }

  private void fadeFrom(int index, double keep) {
    for (int i = index; i < levels.length; i++) {
      levels[i].fade(keep);
    }
  }
}
