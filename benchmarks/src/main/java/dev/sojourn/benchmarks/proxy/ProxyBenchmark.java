package dev.sojourn.benchmarks.proxy;

import static dev.sojourn.benchmarks.Markdown.cell;

import dev.sojourn.benchmarks.Markdown;
import dev.sojourn.benchmarks.ProcessUse;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** Runs the proxies in turn on one core, with one backend and one load, and prints tables. */
@Command(
    name = "proxy",
    subcommands = BuildComparison.class,
    mixinStandardHelpOptions = true,
    description = "Needs Linux, two cores, nginx, wrk, h2load, go and openssl.")
public final class ProxyBenchmark implements Callable<Integer> {
  private static final int BACKEND_PORT = 22_980;
  private static final int NGINX_PORT = 22_982;
  private static final int GO_PORT = 22_984;
  private static final int PACED_REQUESTS = 1000;
  private static final int STRETCH_SECONDS = 5;

  /** A lease begins two or three seconds after its load, and is renewed every sixteen. */
  private static final int LEASE_START_SECONDS = 3;

  private static final int LEASE_CYCLE_SECONDS = 16;

  private enum Table {
    COST,
    OVERLOAD,
    TRAFFIC,
    THREADS
  }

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

  @Option(names = "--warm-up", description = "Seconds of load on each new gateway.")
  private int warmUp = 15;

  @Option(names = "--rounds", description = "How often each proxy is measured.")
  private int rounds = 5;

  @Option(names = "--seconds", description = "Seconds of load in each measurement.")
  private int seconds = 1;

  @Option(names = "--only", split = ",", description = "Of ${COMPLETION-CANDIDATES}.")
  private Set<Table> tables = EnumSet.allOf(Table.class);

  public static void main(String[] args) {
    System.exit(new CommandLine(new ProxyBenchmark()).execute(args));
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    try (var stage = new Stage();
        var api = new StandInApiServer(stage, serveBackend(stage))) {
      Load.prepare(stage);
      stage.run("go", "build", "-o", "go-proxy", stage.write("proxy.go", GO_PORT, BACKEND_PORT));
      Contender nginx = peer(stage, "nginx", NGINX_PORT, nginx(stage, "proxy.conf", NGINX_PORT));
      Contender go = peer(stage, "Go", GO_PORT, List.of("./go-proxy"));
      api.listGateways(GatewayProcess.ADDRESSES.subList(0, 2));
      var pair =
          new GatewayPair(
              gateway(stage, api, ownBuild(), 0, 1), gateway(stage, api, ownBuild(), 1, 1));
      pair.awaitEachOther();
      int port = pair.portAtHome(0);
      int otherPort = pair.portAtHome(port - StandInApiServer.FIRST_PORT + 1);
      Contender one = pair.first().on(port);
      stage.pin(ProcessHandle.current().pid(), Stage.LOAD_CORE);
      pair.together(port).requestsPerCpuSecond(stage, Load.SMALL, 2 * warmUp);
      if (tables.contains(Table.COST)) {
        cost(stage, List.of(nginx, go, one, pair.together(port)));
        leaseCycle(stage, pair, port);
      }
      if (tables.contains(Table.THREADS)) {
        api.listGateways(List.of());
        threads(stage, one, gateway(stage, api, ownBuild(), 2, 2));
      }
      if (tables.contains(Table.OVERLOAD)) {
        overload(one, pair.together(port));
      }
      if (tables.contains(Table.TRAFFIC)) {
        Contender nginx2 = nginx.on(NGINX_PORT + 1);
        System.out.println(
            Markdown.header("Traffic", "nginx", "Go", "Sojourn", "To nginx", "To Go"));
        traffic(stage, Load.LARGE, List.of(nginx, go, one));
        traffic(stage, Load.HTTP2, List.of(nginx2, go, one));
        traffic(
            stage,
            Load.GRPC,
            List.of(nginx2, go, one.on(pair.portAtHome(StandInApiServer.FIRST_GRPC))));
        // One function may not have so many requests waiting.
        traffic(
            stage,
            Load.CROWD,
            List.of(
                nginx.on(NGINX_PORT, NGINX_PORT),
                go.on(GO_PORT, GO_PORT),
                one.on(port, otherPort)));
        besideBusy(stage, List.of(nginx, go, one), List.of(nginx, go, one.on(otherPort)));
      }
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
  Contender gateway(Stage stage, StandInApiServer api, Build build, int index, int threads)
      throws IOException, InterruptedException {
    InetAddress host = InetAddress.getByName(GatewayProcess.ADDRESSES.get(index));
    var address = new InetSocketAddress(host, StandInApiServer.FIRST_PORT);
    List<String> command = GatewayProcess.command(java, build, index, api.port(), threads);
    return new Contender(
        "Sojourn",
        List.of(address),
        List.of(stage.serve(threads == 1 ? Stage.PROXY_CORE : Stage.BOTH_CORES, address, command)));
  }

  private static List<String> nginx(Stage stage, String configuration, int port)
      throws IOException {
    String file = stage.write(configuration, port, BACKEND_PORT);
    return List.of("nginx", "-e", "stderr", "-p", stage.folder.toString(), "-c", file);
  }

  private static Contender peer(Stage stage, String name, int port, List<String> command)
      throws IOException, InterruptedException {
    return new Contender(
        name, List.of(local(port)), List.of(stage.serve(Stage.PROXY_CORE, local(port), command)));
  }

  /** The first contender is nginx, and the second Go. */
  private void cost(Stage stage, List<Contender> contenders)
      throws IOException, InterruptedException {
    double[][] rates = new double[contenders.size()][rounds];
    double[][] addedMedian = new double[contenders.size()][rounds];
    double[][] addedTail = new double[contenders.size()][rounds];
    PacedCaller.milliseconds(local(BACKEND_PORT), PACED_REQUESTS);
    for (int round = 0; round < rounds; round++) {
      double[] direct = PacedCaller.milliseconds(local(BACKEND_PORT), PACED_REQUESTS);
      for (int i = 0; i < contenders.size(); i++) {
        Contender contender = contenders.get(i);
        if (contender.processes().size() > 1) {
          contender.requestsPerCpuSecond(stage, Load.SMALL, LEASE_START_SECONDS);
        }
        rates[i][round] = contender.requestsPerCpuSecond(stage, Load.SMALL, seconds);
        // Of two gateways, the last is the one that is not the home.
        double[] times =
            PacedCaller.milliseconds(
                contender.addresses().get(contender.addresses().size() - 1), PACED_REQUESTS);
        addedMedian[i][round] = median(times) - median(direct);
        addedTail[i][round] = quantile(times, 0.99) - quantile(direct, 0.99);
      }
    }
    System.out.println(
        Markdown.header(
            "Proxy",
            "Requests per CPU-second (range)",
            "To nginx",
            "To Go",
            "Added at the median",
            "Added at p99",
            "Peak resident"));
    for (int i = 0; i < contenders.size(); i++) {
      printRow(
          contenders.get(i).name(),
          withRange(rates[i]),
          ratio(rates[i], rates[0]),
          ratio(rates[i], rates[1]),
          cell("%.2f ms", median(addedMedian[i])),
          cell("%.2f ms", median(addedTail[i])),
          cell("%.0f MiB", contenders.get(i).peakMebibytes()));
    }
  }

  /** The rounds are too short to include the second in which a function is not leased. */
  private static void leaseCycle(Stage stage, GatewayPair pair, int port)
      throws IOException, InterruptedException {
    Contender together = pair.together(port);
    together.requestsPerCpuSecond(stage, Load.SMALL, LEASE_START_SECONDS);
    double relayed = pair.total("relayed_total");
    double answered = pair.total("responses_total");
    double rate = together.requestsPerCpuSecond(stage, Load.SMALL, LEASE_CYCLE_SECONDS);
    double share =
        (pair.total("relayed_total") - relayed) / (pair.total("responses_total") - answered);
    System.out.println(
        cell(
            "%nTwo gateways for %d s: %,.0f requests per CPU-second, %.1f%% relayed.%n",
            LEASE_CYCLE_SECONDS, rate, 100 * share));
  }

  private void threads(Stage stage, Contender one, Contender two)
      throws IOException, InterruptedException {
    Process threaded = two.processes().get(0);
    two.requestsPerCpuSecond(stage, Load.SMALL, warmUp);
    System.out.println(
        Markdown.header(
            "Cores", "One thread", "Two threads", "Two to one", "The busier thread's share"));
    for (String cores : List.of(Stage.BOTH_CORES, Stage.PROXY_CORE)) {
      stage.pin(one.processes().get(0).pid(), cores);
      stage.pin(threaded.pid(), cores);
      List<Long> before = ProcessUse.threadTicks(threaded, "sojourn-gateway");
      double[][] rates = inTurns(stage, Load.SMALL, List.of(one, two));
      List<Long> after = ProcessUse.threadTicks(threaded, "sojourn-gateway");
      double first = (double) (after.get(0) - before.get(0));
      double second = (double) (after.get(1) - before.get(1));
      printRow(
          cores.equals(Stage.BOTH_CORES) ? "Both, shared with the load" : "One",
          withRange(rates[0]),
          withRange(rates[1]),
          ratio(rates[1], rates[0]),
          cell("%.0f%%", 100 * Math.max(first, second) / (first + second)));
    }
    System.out.println();
  }

  /** The contenders are nginx, Go and Sojourn. */
  private void traffic(Stage stage, Load load, List<Contender> contenders)
      throws IOException, InterruptedException {
    contenders.get(2).requestsPerCpuSecond(stage, load, Math.max(1, 2 * warmUp / 3));
    double[][] rates = inTurns(stage, load, contenders);
    printRow(
        load.title,
        cell("%,.0f", median(rates[0])),
        cell("%,.0f", median(rates[1])),
        withRange(rates[2]),
        ratio(rates[2], rates[0]),
        ratio(rates[2], rates[1]));
  }

  /** Requests per CPU-second, by contender and round. */
  private double[][] inTurns(Stage stage, Load load, List<Contender> contenders)
      throws IOException, InterruptedException {
    double[][] rates = new double[contenders.size()][rounds];
    for (int round = 0; round < rounds; round++) {
      for (int i = 0; i < contenders.size(); i++) {
        rates[i][round] = contenders.get(i).requestsPerCpuSecond(stage, load, seconds);
      }
    }
    return rates;
  }

  /** Times one function of each proxy while another has as much load as the proxy can carry. */
  private static void besideBusy(Stage stage, List<Contender> quiet, List<Contender> busy)
      throws IOException, InterruptedException {
    System.out.println("\n" + Markdown.header("Beside a busy function", "Median", "p99"));
    for (int i = 0; i < quiet.size(); i++) {
      List<Process> callers = Load.BUSY.start(stage, busy.get(i).addresses(), STRETCH_SECONDS);
      Thread.sleep(1000);
      var times = DoubleStream.builder();
      while (callers.get(0).isAlive()) {
        Arrays.stream(PacedCaller.milliseconds(quiet.get(i).address(), 1)).forEach(times);
        Thread.sleep(20);
      }
      Load.answered(busy.get(i).name(), callers);
      double[] all = times.build().toArray();
      printRow(
          quiet.get(i).name(), cell("%.1f ms", median(all)), cell("%.1f ms", quantile(all, 0.99)));
    }
  }

  /** Times one function, on its direct way, while the callers of another come and give up. */
  private static void overload(Contender direct, Contender both) throws IOException {
    InetSocketAddress stuck =
        direct.on(StandInApiServer.FIRST_PORT + StandInApiServer.STUCK).address();
    System.out.println(
        Markdown.header("Overload of another function", "Median", "p99", "Peak resident"));
    System.out.println(timedRow("None", direct, both));
    var load = new AbandonedLoad(stuck, 1000);
    try (load) {
      for (int from = 0; from < 5 * STRETCH_SECONDS; from += STRETCH_SECONDS) {
        System.out.println(timedRow(from + " to " + (from + STRETCH_SECONDS) + " s", direct, both));
      }
    }
    System.out.println();
  }

  private static void printRow(String... cells) {
    System.out.println(Markdown.row(List.of(cells)));
  }

  private static String withRange(double[] rates) {
    return cell("%,.0f (%,.0f to %,.0f)", median(rates), quantile(rates, 0), quantile(rates, 1));
  }

  /** The median of the rounds' ratios, as the machine's speed drifts from one round to the next. */
  private static String ratio(double[] rates, double[] others) {
    return cell(
        "%.2f",
        median(IntStream.range(0, rates.length).mapToDouble(i -> rates[i] / others[i]).toArray()));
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
