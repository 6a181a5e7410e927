package dev.sojourn.gateway;

import dev.sojourn.gateway.cluster.ApiServer;
import dev.sojourn.gateway.cluster.ClusterGateway;
import dev.sojourn.gateway.cluster.GatewaySettings;
import dev.sojourn.runtime.Environment;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.file.FileSystemOptions;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Starts the gateway in a pod, and stops it without loss on SIGTERM. */
public final class GatewayMain {
  private GatewayMain() {}

  public static void main(String[] args) {
    Logger log = LoggerFactory.getLogger(GatewayMain.class);

    try {
      run(GatewaySettings.from(new Environment(System.getenv())));
    } catch (IllegalArgumentException | CompletionException e) {
      log.error("Cannot start: {}", e.getMessage());
      System.exit(1);
    }
  }

  /** Returns when the gateway is ready. It then runs until the JVM is told to stop. */
  public static void run(GatewaySettings settings) {
    // Only IP addresses are dialled, so Netty's DNS client would be dead weight.
    System.setProperty("vertx.disableDnsResolver", "true");
    Vertx vertx =
        Vertx.vertx(
            new VertxOptions()
                .setEventLoopPoolSize(1)
                .setWorkerPoolSize(1)
                .setInternalBlockingPoolSize(1)
                .setPreferNativeTransport(true)
                // Loading classes on a busy node takes longer than the default allows.
                .setMaxEventLoopExecuteTime(TimeUnit.SECONDS.toNanos(30))
                .setFileSystemOptions(
                    new FileSystemOptions()
                        .setClassPathResolvingEnabled(false)
                        .setFileCachingEnabled(false)));
    HeapCeiling heap = HeapCeiling.ofThisJvm();
    vertx.setPeriodic(HeapCeiling.PERIOD_MILLIS, timer -> heap.check());
    var gateway = new ClusterGateway(vertx, ApiServer.inCluster(vertx, settings), settings);
    Runtime.getRuntime().addShutdownHook(new Thread(gateway::stop, "sojourn-stop"));
    gateway.start().join();
  }
}
