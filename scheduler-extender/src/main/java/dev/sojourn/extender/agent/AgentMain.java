package dev.sojourn.extender.agent;

import dev.sojourn.extender.host.Cgroup;
import dev.sojourn.extender.host.Host;
import dev.sojourn.extender.host.HostAccess;
import dev.sojourn.extender.host.NodeSample;
import dev.sojourn.extender.host.Proc;
import dev.sojourn.extender.host.Reading;
import dev.sojourn.runtime.Environment;
import dev.sojourn.runtime.Json;
import dev.sojourn.runtime.Probes;
import dev.sojourn.runtime.Server;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;

/** Starts the node agent. It holds no state, so it needs no orderly stop. */
public final class AgentMain {
  /** Answers with the latest {@link NodeSample}, every pod included. */
  public static final String SAMPLE_PATH = "/sample";

  private AgentMain() {}

  public static void main(String[] arguments) throws IOException, InterruptedException {
    Environment environment = new Environment(System.getenv());
    String node = environment.required("SOJOURN_NODE_NAME");
    Host host = host(environment);
    var meters = Probes.newMeters();
    var sender =
        new SampleSender(
            environment.required("SOJOURN_EXTENDER_HOST"),
            Server.INTERNAL_PORT,
            environment.token(),
            meters);
    var latest = new AtomicReference<NodeSample>();
    StatisticGauges.registerIfAsked(environment, latest::get, meters);
    try (Server server = new Server(new InetSocketAddress(Server.INTERNAL_PORT))) {
      server
          .probes(new Probes(() -> latest.get() != null, meters))
          .route(
              SAMPLE_PATH,
              Json.CONTENT_TYPE,
              environment.token(),
              body -> Json.write(Optional.ofNullable(latest.get()).orElseThrow()));
      Reading earlier = host.read(System.nanoTime() / 1e9);
      while (true) {
        Thread.sleep(NodeSample.SECONDS * 1000L);
        Reading later = host.read(System.nanoTime() / 1e9);
        NodeSample sample = NodeSample.between(node, host, earlier, later);
        latest.set(sample);
        sender.send(sample);
        earlier = later;
      }
    }
  }

  private static Host host(Environment environment) {
    Proc proc = new Proc(Path.of("/proc"));
    // With the node's processes in view, process 1 is the node's. Without, it is this container's.
    HostAccess access =
        environment
            .optional("SOJOURN_HOST_SYS")
            .map(Path::of)
            .map(sys -> new HostAccess(sys, new Cgroup(sys.resolve("fs/cgroup"), ""), 1))
            .orElse(null);
    double megabits =
        environment.optional("SOJOURN_LINK_MEGABITS").map(Double::parseDouble).orElse(0.0);
    return new Host(proc, proc.allowedCores("1"), access, megabits);
  }
}
