package dev.sojourn.operator.cluster;

import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.extended.leaderelection.LeaderCallbacks;
import io.fabric8.kubernetes.client.extended.leaderelection.LeaderElectionConfigBuilder;
import io.fabric8.kubernetes.client.extended.leaderelection.resourcelock.LeaseLock;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;

/**
 * The lease that lets one operator act. It is used in place of the operator SDK's election, which
 * keeps the lease on shutdown and so leaves every upgrade without a leader until it runs out.
 */
public final class Leadership implements AutoCloseable {
  private final CountDownLatch won = new CountDownLatch(1);
  private final CountDownLatch lost = new CountDownLatch(1);
  private final CompletableFuture<?> election;

  public Leadership(KubernetesClient client, String namespace, String identity) {
    election =
        client
            .leaderElector()
            .withConfig(
                new LeaderElectionConfigBuilder()
                    .withName("sojourn-operator")
                    .withLock(new LeaseLock(namespace, "sojourn-operator", identity))
                    .withLeaseDuration(Duration.ofSeconds(15))
                    .withRenewDeadline(Duration.ofSeconds(10))
                    .withRetryPeriod(Duration.ofSeconds(2))
                    .withReleaseOnCancel(true)
                    .withLeaderCallbacks(
                        new LeaderCallbacks(won::countDown, lost::countDown, leader -> {}))
                    .build())
            .build()
            .start();
  }

  public void awaitWin() throws InterruptedException {
    won.await();
  }

  public void awaitLoss() throws InterruptedException {
    lost.await();
  }

  public boolean leading() {
    return won.getCount() == 0 && lost.getCount() > 0;
  }

  /** Hands the lease to the standby. Call it once nothing writes any more. */
  @Override
  public void close() {
    election.cancel(true);
  }
}
