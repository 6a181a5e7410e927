package dev.sojourn.benchmarks.placement;

import dev.sojourn.benchmarks.interference.Commands;
import dev.sojourn.benchmarks.workloads.Sink;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;

/** Gives each node of the local cluster a link of limited speed, with a sink beyond it. */
final class LimitedLinks implements AutoCloseable {
  private static final String CLUSTER = "e2e/local-cluster/cluster";

  private final List<String> nodes;
  private final Process sink;

  LimitedLinks(List<String> nodes) throws IOException, InterruptedException {
    this.nodes = nodes;
    for (String node : nodes) {
      Commands.run(CLUSTER + " on " + node + " tc " + Commands.LIMIT_LINK);
    }
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    sink =
        new ProcessBuilder(
                CLUSTER,
                "exec",
                java,
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Sink.class.getName())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
  }

  @Override
  public void close() {
    sink.destroyForcibly();
    try {
      for (String node : nodes) {
        Commands.run(CLUSTER + " on " + node + " tc qdisc delete dev eth0 root");
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
