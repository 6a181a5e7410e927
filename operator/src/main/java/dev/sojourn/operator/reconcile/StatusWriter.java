package dev.sojourn.operator.reconcile;

import static java.util.Objects.requireNonNullElse;

import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.FunctionServiceStatus;
import dev.sojourn.crds.RolloutStatus;
import dev.sojourn.operator.cluster.Api;
import io.fabric8.kubernetes.api.model.Event;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.net.HttpURLConnection;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Writes one function's status, at a limited rate, with an Event for each change worth telling. It
 * remembers what it wrote, as the watch may not have brought that back yet.
 */
final class StatusWriter {
  private static final Logger LOG = LoggerFactory.getLogger(StatusWriter.class);

  private final Api api;
  private final InstantSource clock;
  private FunctionServiceStatus written;
  private Instant writtenAt = Instant.EPOCH;

  StatusWriter(FunctionService function, Api api, InstantSource clock) {
    this.api = api;
    this.clock = clock;
    this.written = requireNonNullElse(function.getStatus(), FunctionServiceStatus.NONE);
  }

  FunctionServiceStatus written() {
    return written;
  }

  /**
   * Writes a new generation, a condition's new truth or reason, or a rollout's next step at once,
   * and anything else at most once in {@code spacing}.
   *
   * @return how long to wait, if the status was held back
   */
  Optional<Duration> write(
      FunctionService function, FunctionServiceStatus status, Duration spacing) {
    if (status.equals(written)) {
      return Optional.empty();
    }
    Instant now = clock.instant();
    Duration wait = Duration.between(now, writtenAt.plus(spacing));
    if (wait.compareTo(Duration.ZERO) > 0
        && gist(status).equals(gist(written))
        && course(status).equals(course(written))) {
      return Optional.of(wait);
    }
    try {
      api.replaceStatus(function, status);
    } catch (KubernetesClientException e) {
      if (e.getCode() == HttpURLConnection.HTTP_NOT_FOUND) {
        return Optional.empty();
      }
      throw e;
    }
    List<Event> events = Events.between(function, written, status, now);
    written = status;
    writtenAt = now;
    events.forEach(this::record);
    return Optional.empty();
  }

  private static List<String> gist(FunctionServiceStatus status) {
    return status.conditions().stream()
        .map(
            condition ->
                condition.getObservedGeneration()
                    + condition.getType()
                    + condition.getStatus()
                    + condition.getReason())
        .toList();
  }

  private static List<@Nullable Object> course(FunctionServiceStatus status) {
    RolloutStatus rollout = status.rollout();
    return rollout == null
        ? List.of()
        : Arrays.asList(
            rollout.phase(),
            rollout.stable(),
            rollout.candidate(),
            rollout.percent(),
            rollout.refused());
  }

  private void record(Event event) {
    try {
      api.create(event);
    } catch (KubernetesClientException e) {
      LOG.debug("Could not record an Event: {}", e.getMessage());
    }
  }
}
