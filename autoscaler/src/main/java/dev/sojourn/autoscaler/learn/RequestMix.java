package dev.sojourn.autoscaler.learn;

import static java.util.Objects.requireNonNull;

import dev.sojourn.autoscaler.ClassObjective;
import dev.sojourn.autoscaler.Profile;
import dev.sojourn.reports.ClassLoad;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.Outcomes;
import dev.sojourn.reports.PodHealth;
import dev.sojourn.reports.RequestRecord;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The speed of each request class, and their arrivals as one amount of work.
 *
 * <p>The class that brings the most work is the main one, and every other request counts as the
 * part of a main request that it costs. With 12 requests/s of 10 ms beside 2 of 800 ms, the model
 * sees 2.15 requests/s of 800 ms. So a change in the mix is a change in the rate, which forecasts
 * follow at once, and the queue is that of the requests that really make others wait. Callers'
 * errors count as the work that they were, and failed requests as if they had been served.
 */
final class RequestMix {
  /** Seconds over which a class's rate fades. */
  private static final double MEMORY = 60;

  /** Another class becomes the main one once it brings this many times the work. */
  private static final double TAKE_OVER = 2;

  /** A class under this many requests a second, one in ten minutes, has no say in the count. */
  private static final double LEAST_RATE = 1 / 600.0;

  /** The share of callers' errors is that of about so many requests, or of a whole report. */
  private static final double ENDINGS = 10;

  /** One class. */
  static final class Part {
    final ServiceLearner service = new ServiceLearner();
    private final FadingMean rate = new FadingMean();
    private final FadingMean callerErrors = new FadingMean();
    private ClassObjective objective;

    private Part(ClassObjective objective) {
      this.objective = objective;
    }

    /** The arrivals that are not callers' errors. */
    private double real(ClassLoad load) {
      return (double) load.arrivals() * Math.max(0, 1 - callerErrors.meanOr(0));
    }

    ClassObjective objective() {
      return objective;
    }
  }

  private final Map<String, Part> parts = new LinkedHashMap<>();
  private Part main;
  private double served;
  private boolean oneAtATime;

  RequestMix(List<ClassObjective> objectives) {
    main = new Part(objectives.get(objectives.size() - 1));
    parts.put(RequestRecord.DEFAULT_CLASS, main);
    reconfigure(objectives);
  }

  void reconfigure(List<ClassObjective> objectives) {
    parts.keySet().retainAll(objectives.stream().map(ClassObjective::name).toList());
    for (ClassObjective objective : objectives) {
      Part part = parts.computeIfAbsent(objective.name(), name -> new Part(objective));
      part.objective = objective;
      part.service.refit(objective);
    }
    main = partNamed(main.objective.name());
  }

  void resume(Profile profile) {
    for (Part part : parts.values()) {
      Profile.Speed speed = profile.classes().get(part.objective.name());
      if (speed != null) {
        part.service.resume(speed, part.objective);
        main = speed.equals(profile.speed()) ? part : main;
      }
    }
    if (main.service.model() == null) {
      main.service.resume(profile.speed(), main.objective);
    }
  }

  void startAfresh() {
    parts.values().forEach(part -> part.service.startAfresh());
    oneAtATime = false;
  }

  /** Learns from a report, and gives its arrivals as work for pods with this concurrency limit. */
  Demand observe(LoadReport report, int limit) {
    boolean hung =
        report.pods().stream().anyMatch(pod -> pod.health().fault() == PodHealth.Fault.HUNG);
    List<ClassLoad> loads = report.byClass();
    for (Part part : parts.values()) {
      part.rate.fade(Math.exp(-report.interval() / MEMORY));
      part.rate.add(0, report.interval());
    }
    for (ClassLoad load : loads) {
      Part part = partNamed(load.name());
      Outcomes outcomes = load.outcomes();
      // Those that wait are taken to be callers' errors as often as those that have just ended.
      double ended = (double) (outcomes.latency().count() + outcomes.errors());
      part.callerErrors.fade(Math.exp(-ended / ENDINGS));
      part.callerErrors.add((double) outcomes.callerErrors(), ended);
      part.rate.add(part.real(load), 0);
      // Time spent on requests that then fail would look like a pod that serves few at once.
      boolean sound =
          !hung && outcomes.failed() + outcomes.shed() / 2 <= outcomes.latency().count();
      part.service.observe(load.service(), report.interval(), sound, part.objective);
    }
    if (!oneAtATime
        && parts.size() > 1
        && parts.values().stream().anyMatch(part -> part.service.waitsInPod())) {
      // The times so far include waits.
      startAfresh();
      oneAtATime = true;
    }
    chooseMain(limit);
    double requests = 0;
    served = 0;
    for (ClassLoad load : loads) {
      double weight = weight(partNamed(load.name()), limit);
      requests += weight * partNamed(load.name()).real(load);
      requests += main.service.asRequests(load.service().callerErrorShares());
      served +=
          weight * (double) (load.outcomes().latency().count() - load.outcomes().callerErrors());
    }
    return new Demand(requests, report.arrivals(), report.interval());
  }

  /** The requests that were served in the last report, as main ones. */
  double served() {
    return Math.max(0, served);
  }

  Part main() {
    return main;
  }

  /** The classes of known speed that have had requests lately, the main one first. */
  List<Part> active() {
    List<Part> active = new ArrayList<>(List.of(main));
    for (Part part : parts.values()) {
      if (!part.equals(main) && part.service.model() != null && part.rate.meanOr(0) >= LEAST_RATE) {
        active.add(part);
      }
    }
    return active;
  }

  /** Empty without request classes. */
  Map<String, Profile.Speed> speeds() {
    Map<String, Profile.Speed> speeds = new HashMap<>();
    parts.forEach(
        (name, part) -> {
          ServiceModel model = part.service.model();
          if (model != null && parts.size() > 1) {
            speeds.put(name, model.speed());
          }
        });
    return speeds;
  }

  /** A gateway may still know a class that has been removed. */
  Part partNamed(String name) {
    return parts.getOrDefault(name, requireNonNull(parts.get(RequestRecord.DEFAULT_CLASS)));
  }

  /** Whether pods have been seen to finish one request before they begin the next. */
  boolean oneAtATime() {
    return oneAtATime;
  }

  /** Main requests a second, over about the last minute. */
  double rate(int limit) {
    return parts.values().stream()
        .mapToDouble(part -> weight(part, limit) * part.rate.meanOr(0))
        .sum();
  }

  private void chooseMain(int limit) {
    for (Part part : parts.values()) {
      if (part.service.model() != null
          && (main.service.model() == null
              || weight(part, limit) * part.rate.meanOr(0) > TAKE_OVER * main.rate.meanOr(0))) {
        main = part;
      }
    }
  }

  private double weight(Part part, int limit) {
    ServiceModel own = part.service.model();
    ServiceModel unit = main.service.model();
    return own == null || unit == null ? 1 : unit.throughput(limit) / own.throughput(limit);
  }
}
