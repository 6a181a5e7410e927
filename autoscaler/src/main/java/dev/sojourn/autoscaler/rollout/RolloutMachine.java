package dev.sojourn.autoscaler.rollout;

import static java.util.Objects.requireNonNullElse;

import dev.sojourn.autoscaler.Profile;
import dev.sojourn.autoscaler.RolloutSettings;
import dev.sojourn.autoscaler.RolloutSettings.Strategy;
import dev.sojourn.autoscaler.ScalingSettings;
import dev.sojourn.autoscaler.Words;
import dev.sojourn.autoscaler.rollout.Observation.Pods;
import dev.sojourn.autoscaler.rollout.Rollout.Cause;
import dev.sojourn.autoscaler.rollout.Rollout.Holding;
import dev.sojourn.autoscaler.rollout.Rollout.Phase;
import dev.sojourn.autoscaler.rollout.Rollout.Promoting;
import dev.sojourn.autoscaler.rollout.Rollout.Proving;
import dev.sojourn.autoscaler.rollout.Rollout.Rechecking;
import dev.sojourn.autoscaler.rollout.Rollout.Refused;
import dev.sojourn.autoscaler.rollout.Rollout.Resting;
import dev.sojourn.autoscaler.rollout.Rollout.Starting;
import dev.sojourn.autoscaler.rollout.Rollout.Steady;
import dev.sojourn.autoscaler.rollout.Rollout.Testing;
import dev.sojourn.autoscaler.rollout.Rollout.Waiting;
import dev.sojourn.reports.Tally;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Moves a {@link Rollout} from one phase to the next. It is a pure function of the state and of
 * what has been observed. Times are in seconds.
 */
public final class RolloutMachine {
  /** A share, and the {@linkplain Comparison#clearance clearance} that earns it. */
  private record Step(int percent, double clearance) {}

  /** 10, 40 and 90 good answers. One that adds 5% of errors gets all 90 right once in a hundred. */
  private static final List<Step> STEPS =
      List.of(new Step(25, 0.5), new Step(50, 2), new Step(100, 4.6));

  /** A share lasts at least so long, and with too few requests to clear it, at most so long. */
  private static final double SHORTEST_STEP = 10;

  private static final double LONGEST_STEP = 60;

  /**
   * After this a candidate is promoted for lack of evidence, or later if what there is looks bad.
   */
  private static final double LONGEST_TEST = 300;

  private static final double LONGEST_DOUBT = 900;

  /** After so long without a request, there is nothing to wait for. */
  private static final double QUIET = 30;

  /** A Deployment's usual progress deadline, or this many of the stable template's starts. */
  private static final double LONGEST_START = 600;

  private static final double USUAL_STARTS = 3;

  /** For how long a pod may fail to start, and for how long if callers have no other pod. */
  private static final double LONGEST_FAILURE = 60;

  private static final double LONGEST_FAILURE_ALONE = 20;

  /**
   * A candidate that has served nothing this early in its test may be loading, and rests so long.
   */
  private static final double EARLY = 60;

  private static final double REST = 20;

  /**
   * The gateways leave out so much of a warm-up. A function that takes longer is given twice its
   * own.
   */
  private static final double EXCUSED_WARM_UP = 30;

  /** The previous template's share in a recheck, and the clearance that ends it. */
  static final int RECHECK_PERCENT = 80;

  private static final double ACQUITTAL = 7;

  /** The answers that the previous template gives alone: as many as the suspect, within these. */
  private static final int FEWEST_ALONE = 20;

  private static final int MOST_ALONE = 300;

  /** A template with fewer answers has not shown that it is the one to go back to. */
  private static final int TRIED = 100;

  private final Observation seen;
  private final ScalingSettings settings;
  private final double now;
  private final Rollout rollout;
  private final String stable;

  private RolloutMachine(Rollout before, Observation seen) {
    this.seen = seen;
    this.settings = seen.settings();
    this.now = seen.now();
    this.stable = before.stable();
    Refused refused = before.refused();
    boolean lapsed =
        refused != null
            && !(refused.revision().equals(seen.wanted()) && refused.terms().equals(terms(seen)));
    this.rollout =
        lapsed
            ? before.withRefused(null).in(before.phase(), Rollout.steady(stable).message())
            : before;
  }

  public static Rollout next(Rollout rollout, Observation seen) {
    Rollout next = new RolloutMachine(rollout, seen).step();
    boolean promoted = rollout.candidate() != null && !next.stable().equals(rollout.stable());
    int need = promoted ? seen.candidateNeed() : seen.need();
    // The need is remembered until the stable template has those pods again.
    boolean shared =
        next.candidate() != null
            || ((rollout.replicas() != null || !next.stable().equals(rollout.stable()))
                && seen.podsOf(next.stable()).ordered() != need);
    return next.withReplicas(shared ? Integer.valueOf(need) : null);
  }

  /** Whether a pod is kept without any request, to show that a function's first template works. */
  public static boolean needsProof(Rollout rollout, double now) {
    return rollout.phase() instanceof Proving proving && now - proving.since() < LONGEST_START;
  }

  private static String terms(Observation seen) {
    return terms(seen.settings(), seen.promoted());
  }

  /** What a refusal is bound to: under other terms, the template is tried again. */
  public static String terms(ScalingSettings settings, boolean promoted) {
    RolloutSettings asked = settings.rollout();
    return asked.strategy().name()
        + " "
        + asked.percent()
        + (asked.surge() ? " surge" : "")
        + (promoted ? " promoted" : "")
        + settings.objectives().stream()
            .map(each -> " " + each.latency() + "@" + each.quantile())
            .collect(Collectors.joining());
  }

  private Rollout step() {
    Phase phase = rollout.phase();
    if (phase instanceof Proving) {
      return prove();
    } else if (phase instanceof Promoting promoting) {
      return handOver(promoting);
    }
    String wanted = seen.wanted();
    if (wanted.equals(stable) || rollout.refused() != null) {
      if (phase instanceof Rechecking rechecking) {
        return recheck(rechecking);
      }
      return phase instanceof Steady ? watch() : settled(rollout);
    } else if (!wanted.equals(phase.candidate()) || phase instanceof Rechecking) {
      return start(new Starting(wanted, now, null, null));
    } else if (phase instanceof Waiting waiting) {
      return obstacle().isEmpty() ? start(new Starting(wanted, now, null, null)) : waitOn(waiting);
    } else if (phase instanceof Starting starting) {
      return start(starting);
    } else if (phase instanceof Resting resting) {
      return now - resting.since() < Math.max(REST, 2 * warmUp()) && !isUnjudged()
          ? rollout
          : begin(wanted, true);
    } else if (phase instanceof Holding holding) {
      return hold(holding);
    }
    return test((Testing) phase);
  }

  /** A template that has never worked is not worth keeping, so an edit replaces it at once. */
  private Rollout prove() {
    if (seen.podsOf(stable).ready() > 0) {
      return settled(rollout);
    }
    return seen.wanted().equals(stable) ? rollout : Rollout.proving(seen.wanted(), now);
  }

  private boolean isManual() {
    return settings.rollout().strategy() == Strategy.MANUAL && !isUnjudged();
  }

  /** Going back to the template that a probation keeps needs no test. */
  private boolean isUnjudged() {
    return seen.promoted()
        || settings.rollout().strategy() == Strategy.IMMEDIATE
        || seen.wanted().equals(rollout.previous());
  }

  /** Why the candidate cannot be given a share, if it needs one. */
  private Optional<String> obstacle() {
    if (isUnjudged()) {
      return Optional.empty();
    } else if (!seen.requests().splittable()) {
      return Optional.of("a gateway of an earlier release cannot split requests");
    }
    return isManual() && seen.onePodOnly()
        ? Optional.of("without surge, a single pod cannot be shared")
        : Optional.empty();
  }

  /** Guarded does not wait for ever for the gateways' upgrade. */
  private Rollout waitOn(Waiting waiting) {
    if (!isManual() && now - waiting.since() >= LONGEST_TEST) {
      return promote(
          waiting.candidate(), null, "without a test, as the gateways cannot split requests");
    }
    return rollout.in(
        waiting,
        "Revision "
            + waiting.candidate()
            + " waits, as "
            + obstacle().orElseThrow()
            + ". Promote it to go on at once.");
  }

  private Rollout start(Starting starting) {
    String candidate = starting.candidate();
    Pods pods = seen.podsOf(candidate);
    if (obstacle().isPresent()) {
      return waitOn(new Waiting(candidate, now));
    } else if (pods.ready() > 0) {
      return ready(starting);
    }
    String failure = pods.failure();
    double failingSince = requireNonNullElse(starting.failingSince(), now);
    double patience =
        seen.onePodOnly() && seen.need() > 0 ? LONGEST_FAILURE_ALONE : LONGEST_FAILURE;
    if (now - starting.since() >= longestStart()
        || (failure != null && now - failingSince >= patience)) {
      return neverReady(candidate);
    }
    return rollout.in(
        new Starting(
            candidate,
            starting.since(),
            failure == null ? starting.failingSince() : Double.valueOf(failingSince),
            null),
        "Revision "
            + candidate
            + (failure == null
                ? " is starting its first pod."
                : " cannot start a pod: " + failure));
  }

  /** The candidate's first pod is ready. */
  private Rollout ready(Starting starting) {
    String candidate = starting.candidate();
    if (isUnjudged() || isManual()) {
      return begin(candidate, false);
    } else if (seen.need() == 0 || isQuiet()) {
      return promoteOnProbation(candidate, Tally.NONE, "as there are no requests to judge it by");
    } else if (seen.podsOf(stable).ready() > 0 || seen.onePodOnly()) {
      return begin(candidate, false);
    }
    double readySince = requireNonNullElse(starting.readySince(), now);
    if (stableIsDown() || now - readySince >= QUIET + USUAL_STARTS * podStart()) {
      return rescue(candidate, Tally.NONE, "has no ready pod");
    }
    return rollout.in(
        new Starting(candidate, starting.since(), null, readySince),
        "Revision " + candidate + " is ready, and waits for a pod of revision " + stable + ".");
  }

  private Rollout begin(String candidate, boolean rested) {
    int aim = Math.max(1, settings.rollout().percent());
    return test(new Testing(candidate, 0, aim, now, now, rested, Comparison.EMPTY));
  }

  private Rollout hold(Holding holding) {
    String candidate = holding.candidate();
    if (!isManual()) {
      return start(new Starting(candidate, now, null, null));
    } else if (obstacle().isPresent()) {
      return waitOn(new Waiting(candidate, now));
    }
    Comparison comparison =
        holding.comparison().plus(seen.requests().of(candidate), seen.requests().of(stable));
    int percent = PodDivision.share(candidate, settings.rollout().percent(), seen);
    String warning =
        comparison.verdict(settings).isPresent() ? ", although it is the worse one" : "";
    return rollout.in(
        new Holding(candidate, percent, comparison),
        "Revision "
            + candidate
            + " is held at "
            + percent
            + "% of the requests"
            + warning
            + ". "
            + comparison.figures(stable)
            + costNote());
  }

  private Rollout test(Testing testing) {
    String candidate = testing.candidate();
    if (isUnjudged()) {
      return promote(candidate, null, "without a test, as asked");
    } else if (isManual() || obstacle().isPresent()) {
      return isManual()
          ? hold(new Holding(candidate, 0, testing.comparison()))
          : waitOn(new Waiting(candidate, now));
    }
    double age = now - testing.since();
    Comparison comparison =
        testing.comparison().plus(seen.requests().of(candidate), seen.requests().of(stable));
    if (warmUp() > EXCUSED_WARM_UP && age < 2 * warmUp()) {
      comparison = comparison.withoutLateness();
    }
    // One that fails again after its rest needs no second proof.
    boolean relapsed = testing.rested() && !comparison.suspectHasServed();
    Optional<Cause> verdict =
        relapsed ? comparison.suspicion(settings) : comparison.verdict(settings);
    if (verdict.equals(Optional.of(Cause.ERRORS))
        && !comparison.suspectHasServed()
        && !testing.rested()
        && age < EARLY) {
      return rollout.in(
          new Resting(candidate, now),
          "Revision "
              + candidate
              + " gets no requests for a moment, in case it is still loading. "
              + comparison.figures(stable));
    } else if (verdict.isPresent()) {
      return refuse(candidate, verdict.get(), comparison.figures(stable));
    } else if (seen.podsOf(candidate).ready() == 0) {
      boolean crashes = seen.podsOf(candidate).failure() != null && seen.podsOf(stable).ready() > 0;
      return crashes || age >= longestStart() + LONGEST_DOUBT
          ? neverReady(candidate)
          : share(testing, testing.aim(), comparison);
    } else if (stableIsDown() || comparison.onlyControlFails()) {
      return rescue(candidate, comparison.suspectTally(), "is failing");
    }
    return advance(testing, comparison);
  }

  private Rollout advance(Testing testing, Comparison comparison) {
    String candidate = testing.candidate();
    Tally served = comparison.suspectTally();
    // One that was rested for failing has to serve a request before anything can promote it.
    boolean unredeemed = testing.rested() && !comparison.suspectHasServed();
    if (unredeemed && (seen.onePodOnly() || now - testing.since() >= LONGEST_TEST)) {
      return refuse(
          candidate,
          Cause.ERRORS,
          "It failed all of its first requests, and has served none since.");
    } else if (seen.onePodOnly()) {
      return promoteOnProbation(
          candidate, served, "as there is no room for a stable pod beside it");
    }
    boolean doubtful = unredeemed || comparison.isDoubtful(settings);
    // A loop that has just resumed has seen nothing of the time that has passed.
    boolean overdue =
        now - testing.since() >= (doubtful ? LONGEST_DOUBT : LONGEST_TEST)
            && seen.requests().watchedSeconds() >= QUIET;
    if (overdue || (!doubtful && (isQuiet() || seen.need() == 0))) {
      return promoteOnProbation(candidate, served, "as too few requests came to judge it by");
    }
    Step next =
        STEPS.stream()
            .filter(step -> step.percent() > Math.min(99, testing.aim()))
            .findFirst()
            .orElseThrow();
    double held = now - testing.raisedAt();
    boolean earned =
        !doubtful && held >= SHORTEST_STEP && comparison.clearance() >= next.clearance();
    if (next.percent() == 100) {
      return earned
          ? promoteOnProbation(candidate, served, "as it is no worse than revision " + stable)
          : share(testing, testing.aim(), comparison);
    }
    return share(
        testing,
        earned || (!doubtful && held >= LONGEST_STEP) ? next.percent() : testing.aim(),
        comparison);
  }

  private Rollout share(Testing testing, int aim, Comparison comparison) {
    String candidate = testing.candidate();
    int percent = PodDivision.share(candidate, aim, seen);
    double raisedAt = aim == testing.aim() ? testing.raisedAt() : now;
    return rollout.in(
        new Testing(
            candidate, percent, aim, testing.since(), raisedAt, testing.rested(), comparison),
        "Revision "
            + candidate
            + " has "
            + percent
            + "% of the requests. "
            + comparison.figures(stable)
            + costNote());
  }

  /** The last good template stays the one to go back to, until its successor has been tried. */
  private Rollout promoteOnProbation(String candidate, Tally served, String why) {
    Probation earlier = rollout.probation();
    return promote(
        candidate,
        earlier != null && earlier.served().answers() < TRIED
            ? Probation.of(earlier.previous(), earlier.baseline(), served)
            : Probation.of(stable, seen.requests().history(), served),
        why);
  }

  /** Promotes the candidate over a stable template that is not worth going back to. */
  private Rollout rescue(String candidate, Tally served, String symptom) {
    Probation earlier = rollout.probation();
    return promote(
        candidate,
        earlier == null ? null : Probation.of(earlier.previous(), earlier.baseline(), served),
        "as revision " + stable + " " + symptom);
  }

  private Rollout promote(String candidate, @Nullable Probation probation, String why) {
    return rollout.in(
        new Promoting(candidate, PodDivision.fullShare(candidate, seen), now, probation),
        "Revision " + candidate + " is taking over " + why + "." + costNote());
  }

  private Rollout handOver(Promoting promoting) {
    String candidate = promoting.candidate();
    Pods pods = seen.podsOf(candidate);
    Pods old = seen.podsOf(stable);
    boolean unwanted = !candidate.equals(seen.wanted()) && rollout.refused() == null;
    double age = now - promoting.since();
    // After an edit it is quicker to finish than to bring back the stable pods that have gone.
    if (unwanted && (pods.ready() == 0 || old.ready() >= seen.need())) {
      return settled(rollout);
    } else if (pods.ready() > 0 && (old.ordered() == 0 || (unwanted && age >= LONGEST_STEP))) {
      return settled(rollout.withStable(candidate).withProbation(promoting.probation()));
    } else if (pods.ready() == 0
        && age >= (pods.failure() == null ? longestStart() : LONGEST_FAILURE)) {
      return rollout.refused() == null
          ? neverReady(candidate)
          : settled(rollout.withProbation(null));
    }
    return rollout.in(
        new Promoting(
            candidate,
            PodDivision.fullShare(candidate, seen),
            promoting.since(),
            promoting.probation()),
        rollout.message());
  }

  private boolean isProbationWaived() {
    return seen.wanted().equals(stable)
        && (seen.promoted() || settings.rollout().strategy() != Strategy.GUARDED);
  }

  private Rollout watch() {
    Probation before = rollout.probation();
    if (before == null) {
      return rollout;
    }
    Probation probation = before.plus(seen.requests().of(stable), settings);
    if (isProbationWaived() || probation.passed()) {
      return settled(rollout.withProbation(null));
    } else if (probation.alarm().isEmpty()) {
      return settled(rollout.withProbation(probation));
    }
    return rechecking(
        rollout.withProbation(probation),
        new Rechecking(probation.previous(), 0, now, seen.onePodOnly(), Comparison.EMPTY));
  }

  /** Here the stable template is the suspect, and the previous one is the control. */
  private Rollout recheck(Rechecking phase) {
    Probation probation = rollout.probation();
    String previous = phase.candidate();
    Pods pods = seen.podsOf(previous);
    double patience = phase.alone() ? LONGEST_FAILURE_ALONE : LONGEST_FAILURE;
    if (probation == null
        || isProbationWaived()
        || (pods.ready() == 0 && pods.failure() != null && now - phase.since() >= patience)) {
      return settled(rollout.withProbation(null));
    } else if (seen.onePodOnly() && !phase.alone()) {
      return rechecking(rollout, new Rechecking(previous, 0, now, true, Comparison.EMPTY));
    }
    boolean sideBySide = !phase.alone() && pods.ready() > 0;
    Comparison comparison =
        phase
            .comparison()
            .plus(sideBySide ? seen.requests().of(stable) : Map.of(), seen.requests().of(previous));
    var going = new Rechecking(previous, 0, phase.since(), phase.alone(), comparison);
    if (phase.alone()) {
      return recheckAlone(going, probation);
    }
    Optional<Cause> verdict = comparison.verdict(settings);
    if (verdict.isPresent()) {
      return rollBack(previous, verdict.get(), comparison.figures(previous));
    } else if (pods.ready() > 0 && stableIsDown()) {
      return rollBack(
          previous, Cause.ERRORS, "Its pods keep stopping: " + seen.podsOf(stable).failure());
    } else if (comparison.onlyControlFails()
        || comparison.clearance() >= ACQUITTAL
        || comparison.showsNothingIn(Probation.REQUESTS, settings)) {
      return settled(rollout.withProbation(null));
    }
    return rechecking(rollout, going);
  }

  /** The two can only be compared in turn. The previous template stays unless it does as badly. */
  private Rollout recheckAlone(Rechecking phase, Probation probation) {
    long enough = Math.max(FEWEST_ALONE, Math.min(MOST_ALONE, probation.served().answers()));
    long answers = phase.comparison().errors().total().control().all();
    if (answers < enough && now - phase.since() < longestStart()) {
      return rechecking(rollout, phase);
    }
    if (answers == 0 && seen.need() > 0 && seen.podsOf(phase.candidate()).ready() == 0) {
      return settled(rollout.withProbation(null));
    }
    boolean errors = probation.alarm().orElse(Measure.ERRORS) == Measure.ERRORS;
    Count suspect = (errors ? Measure.ERRORS : Measure.LATENESS).of(probation.served());
    Count control =
        (errors ? phase.comparison().errors() : phase.comparison().lateness()).total().control();
    if (control.ratio() >= suspect.ratio() / 2) {
      return settled(rollout.withProbation(null));
    }
    return rollBack(
        phase.candidate(),
        errors ? Cause.ERRORS : Cause.SLO_MISSES,
        "It "
            + (errors ? "failed " : "was late with ")
            + suspect.bad()
            + " of "
            + Words.count(suspect.all(), "request")
            + ", and revision "
            + phase.candidate()
            + " after it "
            + control.bad()
            + " of "
            + control.all()
            + ".");
  }

  private Rollout rechecking(Rollout state, Rechecking phase) {
    String previous = phase.candidate();
    int percent = phase.alone() ? 100 : PodDivision.share(previous, RECHECK_PERCENT, seen);
    return state.in(
        new Rechecking(previous, percent, phase.since(), phase.alone(), phase.comparison()),
        "Revision "
            + stable
            + " has done worse than revision "
            + previous
            + " used to, so that one has "
            + percent
            + "% of the requests again to compare with. "
            + phase.comparison().figures(previous));
  }

  /** If the spec has moved on to another refused template, that one stays refused. */
  private Rollout rollBack(String previous, Cause cause, String figures) {
    Refused refused =
        requireNonNullElse(rollout.refused(), new Refused(stable, cause, figures, terms(seen)));
    return rollout
        .withRefused(refused)
        .in(
            new Promoting(previous, PodDivision.fullShare(previous, seen), now, null),
            "Revision "
                + stable
                + " is refused, and revision "
                + previous
                + " is taking over again. "
                + figures);
  }

  private Rollout neverReady(String candidate) {
    String failure = seen.podsOf(candidate).failure();
    return refuse(
        candidate,
        Cause.NEVER_READY,
        failure != null
            ? "Its pod cannot start: " + failure
            : "It had no ready pod within "
                + Words.duration(longestStart())
                + "."
                + (seen.surge()
                    ? " If there is no room for one more pod, set rollout.surge to false."
                    : ""));
  }

  private Rollout refuse(String candidate, Cause cause, String figures) {
    return settled(rollout.withRefused(new Refused(candidate, cause, figures, terms(seen))));
  }

  private Rollout settled(Rollout state) {
    Refused refused = state.refused();
    Probation probation = state.probation();
    if (refused != null) {
      return state.in(
          new Steady(),
          "Revision "
              + refused.revision()
              + " is refused, and revision "
              + state.stable()
              + " serves until the spec changes. "
              + refused.figures());
    }
    String standing =
        probation == null
            ? "."
            : ", and on probation until it has served "
                + Probation.REQUESTS
                + " requests; it has had "
                + probation.served().answers()
                + ".";
    // The cost is that of the candidate, which may just have been dropped.
    boolean costIsOwn = rollout.candidate() == null || state.stable().equals(rollout.candidate());
    return state.in(
        new Steady(),
        "Revision " + state.stable() + " is rolled out" + standing + (costIsOwn ? costNote() : ""));
  }

  private String costNote() {
    return seen.cost() > 1
        ? " It needs about " + Words.number(seen.cost()) + " times as many pods for the same load."
        : "";
  }

  private boolean stableIsDown() {
    Pods pods = seen.podsOf(stable);
    return pods.ready() == 0 && pods.failure() != null;
  }

  private boolean isQuiet() {
    return seen.requests().quietSeconds() >= QUIET;
  }

  private double longestStart() {
    return Math.max(LONGEST_START, USUAL_STARTS * podStart());
  }

  private double podStart() {
    Profile profile = seen.profile();
    return profile == null ? 0 : profile.podStart();
  }

  private double warmUp() {
    Profile profile = seen.profile();
    return profile == null ? 0 : requireNonNullElse(profile.warmUp(), 0.0);
  }
}
