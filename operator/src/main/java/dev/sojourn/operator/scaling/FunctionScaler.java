package dev.sojourn.operator.scaling;

import dev.sojourn.autoscaler.Decision;
import dev.sojourn.autoscaler.ScalingSettings;
import dev.sojourn.autoscaler.control.Autoscaler;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.PodLoad;
import dev.sojourn.reports.SpillAdvice;
import dev.sojourn.reports.SpillLoad;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One function's autoscaler, behind a lock, with what it has last made known. It does no I/O. */
final class FunctionScaler {
  private final Urgency urgency = new Urgency();
  private final Autoscaler autoscaler;
  private FunctionService function;
  private String revision;
  private Restraint restraint;
  private Decision decision;
  private int replicas;
  private double decidedAt;
  private ScalingStatus published;
  private double publishedAt;
  private List<PodLoad> podLoads = List.of();
  private boolean unpublishedNews;
  private @Nullable SpillAdvice spill;

  FunctionScaler(
      FunctionService function, String revision, Restraint restraint, PodCounts pods, double now) {
    this.restraint = restraint;
    this.function = function;
    this.revision = revision;
    ScalingSettings settings = SpecSettings.of(function.getSpec());
    Optional<ScalingStatus> stored = ScalingStatus.stored(function.getStatus());
    autoscaler =
        stored
            .flatMap(ScalingStatus::readProfile)
            .map(profile -> new Autoscaler(settings, profile, now))
            .orElseGet(() -> new Autoscaler(settings, now));
    if (stored.filter(findings -> !findings.revision().equals(revision)).isPresent()) {
      autoscaler.templateChanged();
    }
    decision = autoscaler.decide(now, pods.ordered(), pods.ready());
    replicas = restraint.replicas(decision, pods.ordered());
    published = stored.orElse(findings());
    publishedAt = now;
    decidedAt = now;
    unpublishedNews = stored.isEmpty();
  }

  synchronized FunctionService function() {
    return function;
  }

  synchronized Decision decision() {
    return decision;
  }

  synchronized double decidedAt() {
    return decidedAt;
  }

  synchronized ScalingStatus published() {
    return published;
  }

  synchronized void update(FunctionService changed, String newRevision, Restraint newRestraint) {
    // A pool's admission changes the spec in force without a new generation.
    if (!changed.getMetadata().getGeneration().equals(function.getMetadata().getGeneration())
        || !changed.getSpec().scaling().equals(function.getSpec().scaling())
        || !changed.getSpec().slo().equals(function.getSpec().slo())) {
      autoscaler.reconfigure(SpecSettings.of(changed.getSpec()));
      unpublishedNews = true;
    }
    if (!newRevision.equals(revision)) {
      autoscaler.templateChanged();
    }
    function = changed;
    revision = newRevision;
    restraint = newRestraint;
  }

  synchronized void observePodStart(double seconds) {
    autoscaler.observePodStart(seconds);
  }

  synchronized void observe(LoadReport report, boolean complete, double now) {
    if (!complete) {
      autoscaler.markIncomplete(now);
      if (!report.active()) {
        // All its load may be at the silent gateway, and zeros would drag the averages down.
        return;
      }
    }
    autoscaler.observe(report, now);
    unpublishedNews |= report.active();
    if (!report.pods().isEmpty()) {
      podLoads = report.pods();
    }
    SpillLoad zones = report.spill();
    if (zones != null || decision.rate() == 0) {
      spill = zones == null || zones.zones() < 2 ? null : zones.advice();
    }
  }

  /**
   * The pods that must exist at once for a gateway's waiting requests, without asking the policy.
   */
  synchronized int urgent(String gateway, LoadReport load, PodCounts pods, double now) {
    return restraint.mayWrite()
        ? urgency.hear(gateway, load, function.getSpec().scaling(), pods, now)
        : 0;
  }

  /** As last reported; an idle function's pods keep their order of idleness. */
  synchronized List<PodLoad> podLoads() {
    return podLoads;
  }

  /** The replicas to order. */
  synchronized int decide(PodCounts pods, double now) {
    decidedAt = now;
    int wished = decision.replicas();
    decision = autoscaler.decide(now, pods.ordered(), pods.ready());
    // Under a restraint the count stays, but the reason tells the wish.
    unpublishedNews |= decision.replicas() != wished;
    replicas = restraint.replicas(decision, pods.ordered());
    return Math.max(replicas, urgency.floor(now));
  }

  /**
   * Renews the published findings if they are due: at once for a change in kind, after {@code
   * period} seconds for new figures, and never while the function stays idle.
   */
  synchronized boolean publish(double period, double now) {
    boolean figuresDue =
        now - publishedAt >= period && (unpublishedNews || published.decision().requestRate() > 0);
    ScalingStatus current = findings();
    if (!figuresDue && !current.differsInKindFrom(published)) {
      return false;
    }
    published = current;
    publishedAt = now;
    unpublishedNews = false;
    return true;
  }

  /** Under the lock, so that once a restraint is set, every write is known to be under way. */
  synchronized void ifAllowed(Runnable startWrite) {
    if (restraint.mayWrite()) {
      startWrite.run();
    }
  }

  private ScalingStatus findings() {
    return ScalingStatus.of(
        decision, replicas, restraint.reason(decision), revision, autoscaler.profile(), spill);
  }
}
