package dev.sojourn.operator;

import dev.sojourn.operator.cluster.Api;
import dev.sojourn.operator.cluster.ClientApi;
import dev.sojourn.operator.cluster.Informers;
import dev.sojourn.operator.cluster.Leadership;
import dev.sojourn.operator.cluster.ReportToken;
import dev.sojourn.operator.cluster.ShallowSerialization;
import dev.sojourn.runtime.Environment;
import dev.sojourn.runtime.Probes;
import dev.sojourn.runtime.Server;
import dev.sojourn.runtime.SharedToken;
import io.fabric8.kubernetes.client.Config;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientBuilder;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import java.io.IOException;
import java.security.SecureRandom;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Starts the operator as a standby with warm caches, and leads once it holds the lease. */
public final class OperatorMain {
  private static final Logger LOG = LoggerFactory.getLogger(OperatorMain.class);

  private OperatorMain() {}

  public static void main(String[] args) {
    try {
      run(OperatorSettings.from(new Environment(System.getenv())));
      // What this process knows may be stale from now on, so it starts again as a standby.
      LOG.warn("No longer leading");
    } catch (IOException | InterruptedException | RuntimeException e) {
      LOG.error("Stopping: {}", e.getMessage(), e);
    }
    System.exit(1);
  }

  private static void run(OperatorSettings settings) throws IOException, InterruptedException {
    var meters = Probes.newMeters();
    new JvmMemoryMetrics().bindTo(meters);
    new ProcessorMetrics().bindTo(meters);
    var ready = new AtomicBoolean();
    new Server(settings.probes()).probes(new Probes(ready::get, meters));

    KubernetesClient client = client();
    Api api = new ClientApi(client, meters);
    var token = new SharedToken(awaitToken(api, settings));
    var informers = new Informers(client, settings.namespace(), settings.watchedNamespaces());
    informers.start();

    var leadership = new Leadership(client, settings.namespace(), settings.podName());
    Gauge.builder("sojourn.operator.leading", () -> leadership.leading() ? 1 : 0).register(meters);
    var leader = new AtomicReference<Leader>();
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  try (leadership) {
                    Optional.ofNullable(leader.get()).ifPresent(Leader::close);
                  }
                }));
    ready.set(true);
    LOG.info("Standing by");
    leadership.awaitWin();

    var elected = new Leader(settings, client, api, informers, token, meters);
    leader.set(elected);
    elected.start();
    LOG.info("Leading");
    leadership.awaitLoss();
  }

  private static KubernetesClient client() {
    Config config = Config.autoConfigure(null);
    // Each caller tries again by itself; retries in the client would let one function hold a
    // thread.
    config.setRequestRetryBackoffLimit(0);
    // It doubles five times, and a standby must not lead long on stale caches after an outage.
    config.setWatchReconnectInterval(200);
    return new KubernetesClientBuilder()
        .withConfig(config)
        .withKubernetesSerialization(new ShallowSerialization())
        .build();
  }

  /**
   * Waits out an outage of the API server, which exiting would lengthen by the kubelet's back-off.
   */
  private static String awaitToken(Api api, OperatorSettings settings) throws InterruptedException {
    while (true) {
      try {
        return ReportToken.ensure(
            api, settings.namespace(), settings.tokenSecret(), new SecureRandom());
      } catch (KubernetesClientException e) {
        LOG.warn("Cannot read the token yet: {}", e.getMessage());
        Thread.sleep(1000);
      }
    }
  }
}
