package dev.sojourn.queueing.overbooking;

import dev.sojourn.queueing.distribution.Distribution;
import java.util.ArrayList;
import java.util.List;

/**
 * One tenant's requests in service, at worst: the envelope's most requests at each age, each still
 * running with the chance that a service time exceeds that age.
 */
final class InService {
  /** Ages are split until the chance varies by less than this share within each range. */
  private static final double VARIATION = 0.01;

  private static final double NEGLIGIBLE = 1e-12;

  private record Cohort(double requests, double stillRunning) {}

  private final List<Cohort> cohorts = new ArrayList<>();
  private final Envelope envelope;
  private final Distribution serviceTime;
  private final double longest;

  InService(Envelope envelope, Distribution serviceTime, double timeout) {
    this.envelope = envelope;
    this.serviceTime = serviceTime;
    longest = Math.min(timeout, serviceTime.quantile(1));
    cohorts.add(new Cohort(envelope.requestsIn(0), 1));
    split(0, longest);
  }

  double peak() {
    return envelope.requestsIn(longest);
  }

  double mean() {
    return cohorts.stream().mapToDouble(cohort -> cohort.requests * cohort.stillRunning).sum();
  }

  /** The paper's M(theta), written so that a large theta does not overflow. */
  double logMoment(double theta) {
    double ended = Math.exp(-theta);
    double sum = 0;
    for (Cohort cohort : cohorts) {
      double running = cohort.stillRunning;
      sum += cohort.requests * (theta + Math.log(running + (1 - running) * ended));
    }
    return sum;
  }

  private void split(double from, double to) {
    double middle = (from + to) / 2;
    double first = 1 - serviceTime.cdf(from);
    double last = 1 - serviceTime.cdf(Math.nextDown(to));
    // Near 1 it is the few that have ended that give the bound its spread.
    double scale = Math.min(first, Math.max(1 - last, VARIATION));
    if (first > NEGLIGIBLE && first - last > VARIATION * scale && to - from > 1e-9 * to + 1e-12) {
      split(from, middle);
      split(middle, to);
      return;
    }
    double requests = envelope.requestsIn(to) - envelope.requestsIn(from);
    double running = first > NEGLIGIBLE ? (first + last) / 2 : first;
    Cohort previous = cohorts.get(cohorts.size() - 1);
    if (previous.stillRunning == running) {
      cohorts.set(cohorts.size() - 1, new Cohort(previous.requests + requests, running));
    } else if (running > 0) {
      cohorts.add(new Cohort(requests, running));
    }
  }
}
