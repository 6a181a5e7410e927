package dev.sojourn.reports;

/** One request class's part of a load report. */
public record ClassLoad(String name, long arrivals, Outcomes outcomes, Service service) {

  ClassLoad merge(ClassLoad other) {
    return new ClassLoad(
        name,
        arrivals + other.arrivals,
        outcomes.merge(other.outcomes),
        service.merge(other.service));
  }
}
