package dev.sojourn.extender.agent;

import dev.sojourn.extender.host.NodeSample;
import dev.sojourn.runtime.InternalCall;
import dev.sojourn.runtime.Json;
import dev.sojourn.runtime.SharedToken;
import dev.sojourn.runtime.TokenFile;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.net.InetAddress;
import java.security.Security;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Posts samples to every address of the extenders' headless Service. An extender answers with the
 * pods that it wants to hear of, which keeps samples small on crowded nodes.
 */
public final class SampleSender {
  public static final String PATH = "/samples";

  private static final Logger LOG = LoggerFactory.getLogger(SampleSender.class);
  private static final int TIMEOUT_MILLIS = 2000;

  static {
    // The default of 30 s would leave a new extender blind for as long.
    Security.setProperty("networkaddress.cache.ttl", "5");
    Security.setProperty("networkaddress.cache.negative.ttl", "1");
  }

  private final String host;
  private final int port;
  private final TokenFile token;
  private final Counter failures;
  private final Map<InternalCall, Set<String>> wanted = new HashMap<>();
  private String lastFailure = "";

  public SampleSender(String host, int port, TokenFile token, MeterRegistry meters) {
    this.host = host;
    this.port = port;
    this.token = token;
    failures = meters.counter("sojourn.agent.send.failures");
  }

  public void send(NodeSample sample) {
    try {
      SharedToken shared = token.read();
      send(
          sample,
          Stream.of(InetAddress.getAllByName(host))
              .map(extender -> shared.call(extender, port, PATH, TIMEOUT_MILLIS))
              .toList());
    } catch (IOException e) {
      failed(e);
    }
  }

  /** Each extender has its own wishes, as one that has just started knows of no pods yet. */
  void send(NodeSample sample, List<InternalCall> extenders) {
    wanted.keySet().retainAll(extenders);
    for (InternalCall extender : extenders) {
      try {
        byte[] body = Json.write(sample.withPodsAmong(wanted.getOrDefault(extender, Set.of())));
        byte[] answer = extender.post(body);
        wanted.put(extender, Set.copyOf(List.of(Json.read(answer, String[].class))));
      } catch (IOException e) {
        wanted.remove(extender);
        failed(e);
      }
    }
  }

  private void failed(IOException cause) {
    failures.increment();
    if (!cause.toString().equals(lastFailure)) {
      LOG.warn("Cannot send a sample to {}: {}", host, cause.toString());
    }
    lastFailure = cause.toString();
  }
}
