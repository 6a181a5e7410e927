package dev.sojourn.extender.cluster;

import dev.sojourn.crds.Names;
import dev.sojourn.extender.learning.Learner;
import dev.sojourn.extender.learning.Work;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.PodLoad;
import dev.sojourn.reports.ReportCodec;
import dev.sojourn.runtime.Server;
import dev.sojourn.runtime.TokenFile;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.io.IOException;
import java.net.InetAddress;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Follows each gateway's reports on a thread of its own, for what they say of single pods. */
public final class GatewayReports {
  private static final Logger LOG = LoggerFactory.getLogger(GatewayReports.class);
  private static final int SILENCE_MILLIS = 10_000;
  private static final long REDIAL_NANOS = 2_000_000_000L;

  private final Learner learner;
  private final TokenFile token;

  /** By pod name. */
  private final Map<String, String> addresses = new ConcurrentHashMap<>();

  public GatewayReports(Learner learner, TokenFile token) {
    this.learner = learner;
    this.token = token;
  }

  public void watch(KubernetesClient client, String namespace) {
    new Watch<Pod>(this::changed, pod -> addresses.remove(pod.getMetadata().getName()))
        .of(client.pods().inNamespace(namespace).withLabels(Names.GATEWAY_LABELS))
        .start();
  }

  private void learn(String function, LoadReport report) {
    String namespace = function.split("/", 2)[0];
    for (PodLoad pod : report.pods()) {
      learner.served(
          namespace,
          pod.name(),
          new Work(pod.completions(), pod.requestSeconds(), pod.busySeconds()));
    }
  }

  private void changed(Pod gateway) {
    String name = gateway.getMetadata().getName();
    String address = gateway.getStatus().getPodIP();
    if (address == null || !"Running".equals(gateway.getStatus().getPhase())) {
      addresses.remove(name);
    } else if (!address.equals(addresses.put(name, address))) {
      Thread thread = new Thread(() -> follow(name, address), "reports-" + name);
      thread.setDaemon(true);
      thread.start();
    }
  }

  private void follow(String name, String address) {
    while (address.equals(addresses.get(name))) {
      try {
        ReportCodec.readFunctions(
            token
                .read()
                .call(
                    InetAddress.getByName(address),
                    Server.INTERNAL_PORT,
                    "/reports",
                    SILENCE_MILLIS)
                .get(),
            this::learn);
      } catch (IOException e) {
        LOG.debug("No reports from {}: {}", name, e.toString());
      }
      LockSupport.parkNanos(REDIAL_NANOS);
    }
  }
}
