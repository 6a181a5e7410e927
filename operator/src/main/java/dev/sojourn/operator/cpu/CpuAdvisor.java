package dev.sojourn.operator.cpu;

import static java.util.Objects.requireNonNullElse;

import dev.sojourn.autoscaler.Profile;
import dev.sojourn.crds.CpuStatus;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.FunctionServiceStatus;
import dev.sojourn.crds.Slo;
import dev.sojourn.operator.cluster.Cache;
import dev.sojourn.operator.cluster.PodState;
import dev.sojourn.operator.reports.Round;
import dev.sojourn.operator.scaling.ScalingStatus;
import io.fabric8.kubernetes.api.model.Pod;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Keeps each function's CPU advice current. It changes no resources. Any thread may call it. */
public final class CpuAdvisor {
  /** Seconds after an answer in which samples still count, as they lag behind the reports. */
  private static final double LAG = 5;

  private final Map<String, Subject> subjects = new LinkedHashMap<>();
  private final Function<String, List<Pod>> podsOf;
  private final Consumer<String> onAdvice;

  private static final class Subject {
    final String revision;
    final CpuMeter meter = new CpuMeter();
    Slo slo;
    double limit = 1;
    Optional<Profile> profile = Optional.empty();
    double answered;
    double seconds;
    double quietFor = Double.POSITIVE_INFINITY;
    @Nullable CpuDemand advisedOn;
    @Nullable CpuStatus advice;

    Subject(String revision, Slo slo) {
      this.revision = revision;
      this.slo = slo;
    }

    void observe(long answers, double interval) {
      quietFor = answers > 0 ? 0 : quietFor + interval;
      if (quietFor <= LAG) {
        answered += (double) answers;
        seconds += interval;
      }
    }
  }

  /** {@code onAdvice} takes the key of a function whose status is due. */
  public CpuAdvisor(Function<String, List<Pod>> podsOf, Consumer<String> onAdvice) {
    this.podsOf = podsOf;
    this.onAdvice = onAdvice;
  }

  /** Watches a function from now on, afresh for each template, and gives the latest advice. */
  public synchronized Optional<CpuStatus> track(
      FunctionService function, ScalingStatus scalingStatus) {
    Subject subject = subjects.get(Cache.key(function));
    if (subject == null || !subject.revision.equals(scalingStatus.revision())) {
      subject = new Subject(scalingStatus.revision(), function.getSpec().slo());
      FunctionServiceStatus stored =
          requireNonNullElse(function.getStatus(), FunctionServiceStatus.NONE);
      subject.advice =
          scalingStatus.revision().equals(stored.profileRevision()) ? stored.cpu() : null;
      subjects.put(Cache.key(function), subject);
    }
    subject.slo = function.getSpec().slo();
    subject.profile = scalingStatus.readProfile();
    return Optional.ofNullable(subject.advice);
  }

  public synchronized void forget(String key) {
    subjects.remove(key);
  }

  public synchronized void observe(Round round) {
    if (round.complete()) {
      subjects.forEach(
          (key, subject) ->
              subject.observe(
                  round.of(key).outcomes().latency().count(), round.end() - round.start()));
    }
  }

  /** False while all functions are idle, when the agents need not be asked. */
  public synchronized boolean awaitsSample() {
    return subjects.values().stream().anyMatch(subject -> subject.seconds > 0);
  }

  /** Takes the cores in use by pod uid. A sample counts only if it covers all serving pods. */
  public synchronized void sample(Map<String, Double> cores) {
    subjects.forEach(
        (key, subject) -> {
          if (subject.seconds > 0) {
            List<Pod> serving = podsOf.apply(key).stream().filter(PodState::serving).toList();
            List<Double> used =
                serving.stream()
                    .map(pod -> cores.get(pod.getMetadata().getUid()))
                    .filter(Objects::nonNull)
                    .toList();
            if (!used.isEmpty() && used.size() == serving.size()) {
              subject.meter.add(subject.seconds, used, subject.answered);
              subject.limit = CpuLimit.of(serving);
            }
          }
          subject.answered = 0;
          subject.seconds = 0;
        });
  }

  /** Advises one function whose template has no advice yet; false if there is none. It is slow. */
  boolean adviseFirst() {
    return advise(subject -> subject.advice == null);
  }

  /** The same for the function that has waited longest of those whose demand has changed. */
  boolean revise() {
    return advise(subject -> subject.advice != null);
  }

  private boolean advise(Predicate<Subject> eligible) {
    Due due = takeDue(eligible).orElse(null);
    if (due == null) {
      return false;
    }
    CpuStatus advice = CpuAdvice.of(due.demand());
    synchronized (this) {
      due.subject().advice = advice;
      // To the back of the line.
      if (subjects.remove(due.key(), due.subject())) {
        subjects.put(due.key(), due.subject());
      }
    }
    onAdvice.accept(due.key());
    return true;
  }

  private record Due(String key, Subject subject, CpuDemand demand) {}

  private synchronized Optional<Due> takeDue(Predicate<Subject> eligible) {
    for (var entry : subjects.entrySet()) {
      Subject subject = entry.getValue();
      CpuDemand demand =
          subject
              .profile
              .filter(profile -> eligible.test(subject))
              .flatMap(profile -> subject.meter.demand(profile, subject.limit, subject.slo))
              .orElse(null);
      if (demand != null && (subject.advisedOn == null || !demand.resembles(subject.advisedOn))) {
        subject.advisedOn = demand;
        return Optional.of(new Due(entry.getKey(), subject, demand));
      }
    }
    return Optional.empty();
  }
}
