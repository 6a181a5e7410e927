package dev.sojourn.benchmarks.proxy;

import static dev.sojourn.benchmarks.Markdown.cell;

import dev.sojourn.benchmarks.Markdown;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** Runs the proxies in turn on one core, with one backend and one load, and prints a table. */
@Command(
    name = "proxy",
    subcommands = BuildComparison.class,
    mixinStandardHelpOptions = true,
    description = "Needs Linux, two cores, nginx, wrk, go and openssl.")
public final class ProxyBenchmark implements Callable<Integer> {
  private static final int BACKEND_PORT = 22_980;
  private static final int NGINX_PORT = 22_981;
  private static final int GO_PORT = 22_982;
  private static final int PACED_REQUESTS = 1000;
  private static final int STRETCH_SECONDS = 8;

  @Option(
      names = "--java",
      scope = ScopeType.INHERIT,
      description = "The java of version 25 that runs the gateway.")
  private Path java = Path.of(System.getProperty("java.home"), "bin", "java");

  @Option(
      names = "--values",
      scope = ScopeType.INHERIT,
      description = "The chart's values, for the gateway's JVM flags.")
  private Path values = Path.of("charts/sojourn/values.yaml");

  @Option(names = "--warm-up", description = "Seconds of load on each way through the gateway.")
  private int warmUp = 20;

  @Option(names = "--rounds", description = "How often each proxy is measured.")
  private int rounds = 5;

  @Option(names = "--seconds", description = "Seconds of load in each measurement.")
  private int seconds = 2;

  public static void main(String[] args) {
    System.exit(new CommandLine(new ProxyBenchmark()).execute(args));
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    try (var stage = new Stage();
        var api = new StandInApiServer(stage, serveBackend(stage), GatewayProcess.ADDRESSES)) {
      stage.run("go", "build", "-o", "go-proxy", stage.write("proxy.go", GO_PORT, BACKEND_PORT));
      var contenders = new ArrayList<Contender>();
      contenders.add(peer(stage, "nginx", NGINX_PORT, nginx(stage, "proxy.conf", NGINX_PORT)));
      contenders.add(peer(stage, "Go", GO_PORT, List.of("./go-proxy")));
      contenders.addAll(gateways(stage, api));
      measure(stage, contenders);
      overload(contenders.get(2), contenders.get(3));
    }
    return 0;
  }

  /** Returns its port. */
  static int serveBackend(Stage stage) throws IOException, InterruptedException {
    stage.serve(Stage.LOAD_CORE, local(BACKEND_PORT), nginx(stage, "backend.conf", BACKEND_PORT));
    return BACKEND_PORT;
  }

  Build ownBuild() {
    return Build.running(values);
  }

  /** Starts one gateway, and gives its way to the first function. */
  Contender gateway(Stage stage, StandInApiServer api, Build build, int index)
      throws IOException, InterruptedException {
    InetAddress host = InetAddress.getByName(GatewayProcess.ADDRESSES.get(index));
    var address = new InetSocketAddress(host, StandInApiServer.FIRST_PORT);
    List<String> command = GatewayProcess.command(java, build, index, api.port());
    return new Contender(
        build.name(), address, List.of(stage.serve(Stage.PROXY_CORE, address, command)));
  }

  private static List<String> nginx(Stage stage, String configuration, int port)
      throws IOException {
    String file = stage.write(configuration, port, BACKEND_PORT);
    return List.of("nginx", "-e", "stderr", "-p", stage.folder.toString(), "-c", file);
  }

  private static Contender peer(Stage stage, String name, int port, List<String> command)
      throws IOException, InterruptedException {
    return new Contender(
        name, local(port), List.of(stage.serve(Stage.PROXY_CORE, local(port), command)));
  }

  /** Starts two gateways, and warms up the way into a function's home and the way past it. */
  private List<Contender> gateways(Stage stage, StandInApiServer api)
      throws IOException, InterruptedException {
    var processes = new ArrayList<Process>();
    var addresses = new ArrayList<InetSocketAddress>();
    for (int i = 0; i < 2; i++) {
      Contender gateway = gateway(stage, api, ownBuild(), i);
      addresses.add(gateway.address());
      processes.addAll(gateway.processes());
    }
    while (!metrics(0).contains("sojourn_gateway_peers 1") && processes.get(1).isAlive()) {
      Thread.sleep(100);
    }
    Thread.sleep(1000);
    PacedCaller.milliseconds(addresses.get(0), 1);
    int home = metrics(0).contains("sojourn_gateway_relayed_total") ? 1 : 0;
    var ways =
        List.of(
            new Contender("Sojourn", addresses.get(home), List.of(processes.get(home))),
            new Contender(
                "Sojourn, relayed by a second gateway", addresses.get(1 - home), processes));
    for (Contender way : List.of(ways.get(1), ways.get(0))) {
      way.requestsPerCpuSecond(stage, warmUp);
    }
    return ways;
  }

  private static String metrics(int gateway) throws IOException, InterruptedException {
    var uri =
        URI.create("http://127.0.0.1:" + (GatewayProcess.FIRST_ADMIN_PORT + gateway) + "/metrics");
    return HttpClient.newHttpClient()
        .send(HttpRequest.newBuilder(uri).build(), BodyHandlers.ofString())
        .body();
  }

  private void measure(Stage stage, List<Contender> contenders)
      throws IOException, InterruptedException {
    stage.run("taskset", "-apc", "" + Stage.LOAD_CORE, "" + ProcessHandle.current().pid());
    double[][] rates = new double[contenders.size()][rounds];
    double[][] added = new double[contenders.size()][rounds];
    PacedCaller.milliseconds(local(BACKEND_PORT), PACED_REQUESTS);
    for (int round = 0; round < rounds; round++) {
      double direct = median(PacedCaller.milliseconds(local(BACKEND_PORT), PACED_REQUESTS));
      for (int i = 0; i < contenders.size(); i++) {
        Contender contender = contenders.get(i);
        rates[i][round] = contender.requestsPerCpuSecond(stage, seconds);
        added[i][round] =
            median(PacedCaller.milliseconds(contender.address(), PACED_REQUESTS)) - direct;
      }
    }
    System.out.println(
        Markdown.header(
            "Proxy",
            "Requests per CPU-second (range)",
            "To nginx",
            "To Go",
            "Added at the median",
            "Peak resident"));
    for (int i = 0; i < contenders.size(); i++) {
      double rate = median(rates[i]);
      System.out.println(
          Markdown.row(
              List.of(
                  contenders.get(i).name(),
                  cell(
                      "%,.0f (%,.0f to %,.0f)", rate, quantile(rates[i], 0), quantile(rates[i], 1)),
                  cell("%.2f", rate / median(rates[0])),
                  cell("%.2f", rate / median(rates[1])),
                  cell("%.3f ms", median(added[i])),
                  cell("%.0f MiB", contenders.get(i).peakMebibytes()))));
    }
  }

  /** Times one function, on its direct way, while the callers of another come and give up. */
  private static void overload(Contender direct, Contender both) throws IOException {
    var stuck =
        new InetSocketAddress(
            direct.address().getAddress(), StandInApiServer.FIRST_PORT + StandInApiServer.STUCK);
    System.out.println(
        "\n" + Markdown.header("Overload of another function", "Median", "p99", "Peak resident"));
    System.out.println(timedRow("None", direct, both));
    var load = new AbandonedLoad(stuck);
    try (load) {
      for (int from = 0; from < 4 * STRETCH_SECONDS; from += STRETCH_SECONDS) {
        System.out.println(timedRow(from + " to " + (from + STRETCH_SECONDS) + " s", direct, both));
      }
    }
  }

  private static String timedRow(String name, Contender direct, Contender both) throws IOException {
    double[] times = PacedCaller.milliseconds(direct.address(), STRETCH_SECONDS * PACED_REQUESTS);
    return Markdown.row(
        List.of(
            name,
            cell("%.2f ms", median(times)),
            cell("%.1f ms", quantile(times, 0.99)),
            cell("%.0f MiB", both.peakMebibytes())));
  }

  static double median(double[] values) {
    return quantile(values, 0.5);
  }

  static double quantile(double[] values, double share) {
    return Arrays.stream(values).sorted().toArray()[(int) (share * (values.length - 1))];
  }

  private static InetSocketAddress local(int port) {
    return new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
  }
}
