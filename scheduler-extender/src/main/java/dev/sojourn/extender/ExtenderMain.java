package dev.sojourn.extender;

import dev.sojourn.extender.cluster.DepartedNodes;
import dev.sojourn.extender.cluster.FunctionPods;
import dev.sojourn.extender.cluster.GatewayReports;
import dev.sojourn.extender.cluster.LearnedKeeper;
import dev.sojourn.extender.cluster.ModelKeeper;
import dev.sojourn.extender.cluster.PlacementNotes;
import dev.sojourn.extender.cluster.Storage;
import dev.sojourn.extender.learning.Learner;
import dev.sojourn.extender.placement.Placer;
import dev.sojourn.extender.serving.CurrentModel;
import dev.sojourn.extender.serving.SidecarModel;
import dev.sojourn.mlmodels.model.SpeedModel;
import dev.sojourn.runtime.Environment;
import dev.sojourn.runtime.Probes;
import dev.sojourn.runtime.Server;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientBuilder;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.locks.LockSupport;
import java.util.function.DoubleSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Starts the extender. It ranks nodes at once, whether or not the API server answers. */
public final class ExtenderMain {
  private static final Logger LOG = LoggerFactory.getLogger(ExtenderMain.class);
  private static final int SCHEDULER_PORT = 8090;
  private static final String SIDECAR_PORT = "SOJOURN_SIDECAR_PORT";

  /** Leaves time for the built-in model within the scheduler's own time-out of 300 ms. */
  private static final int SIDECAR_TIMEOUT_MILLIS = 150;

  private ExtenderMain() {}

  public static void main(String[] arguments) throws IOException {
    start(
        new Environment(System.getenv()),
        new InetSocketAddress(InetAddress.getLoopbackAddress(), SCHEDULER_PORT),
        new InetSocketAddress(Server.INTERNAL_PORT));
  }

  /** Runs until the process ends. */
  public static void start(
      Environment environment, InetSocketAddress forScheduler, InetSocketAddress internal)
      throws IOException {
    DoubleSupplier clock = () -> System.nanoTime() / 1e9;
    var meters = Probes.newMeters();
    CurrentModel builtIn = new CurrentModel(meters);
    SpeedModel model =
        environment.optional(SIDECAR_PORT).isEmpty()
            ? builtIn
            : new SidecarModel(
                environment.port(SIDECAR_PORT), SIDECAR_TIMEOUT_MILLIS, builtIn, meters);
    Learner learner = new Learner();
    Placer placer = new Placer(model, learner::profile);

    KubernetesClient client = new KubernetesClientBuilder().build();
    String namespace = environment.required("SOJOURN_NAMESPACE");
    Storage storage =
        new Storage(
            client,
            namespace,
            environment.required("SOJOURN_MODEL_CONFIGMAP"),
            environment.required("SOJOURN_LEARNED_CONFIGMAP"));
    PlacementNotes notes = new PlacementNotes(client);
    new FunctionPods(placer, notes, environment.required("SOJOURN_SCHEDULER_NAME"), clock)
        .watch(client, environment.watchedNamespaces());
    new GatewayReports(learner, environment.token()).watch(client, namespace);
    ModelKeeper models = new ModelKeeper(storage, builtIn);
    models.watch();

    Extender.rehearse(builtIn);
    Server internalServer = new Server(internal);
    new Extender(placer, learner, clock)
        .serve(new Server(forScheduler), internalServer, environment.token(), meters);
    internalServer.probes(new Probes(() -> true, meters));
    repeat("annotate pods", 250, () -> notes.flush(clock.getAsDouble()));
    repeat("forget departed nodes", 60_000, new DepartedNodes(client, placer, clock));
    repeat("keep the last good model", 1000, models);
    repeat("keep what was learned", 30_000, new LearnedKeeper(storage, learner));
    repeat(
        "tidy",
        10_000,
        () -> {
          placer.tidy(clock.getAsDouble());
          learner.tidy(clock.getAsDouble());
        });
  }

  private static void repeat(String task, long pauseMillis, Runnable action) {
    Runnable loop =
        () -> {
          while (true) {
            long pause = pauseMillis;
            try {
              action.run();
            } catch (RuntimeException e) {
              LOG.warn("Could not {}: {}", task, e.toString());
              pause = Math.max(pause, 5000);
            }
            LockSupport.parkNanos(pause * 1_000_000);
          }
        };
    Thread thread = new Thread(loop, task);
    thread.setDaemon(true);
    thread.start();
  }
}
