package dev.sojourn.benchmarks.cpu;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sojourn.cli.input.StopSignal;
import dev.sojourn.cli.load.LoadGenerator;
import dev.sojourn.cli.load.Request;
import dev.sojourn.cli.load.Tally;
import dev.sojourn.crds.Route;
import dev.sojourn.examples.Thumbnails;
import dev.sojourn.gateway.routing.Gateway;
import dev.sojourn.gateway.routing.PodEndpoint;
import dev.sojourn.simulator.arrival.RateSeries;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/** The sample function under one CPU limit, behind the gateway with one request at a time. */
record LimitTrial(int millicores, double rate, String burn, double seconds) {
  private static final double WARM_UP_SECONDS = 6;
  private static final double WARM_UP_RATE = 400;
  private static final Route ONE_AT_A_TIME =
      Route.fromJson(
          """
          {"version": 1, "port": 8080, "timeoutSeconds": 30, "sloSeconds": 30, "sloQuantile": 0.95,
           "concurrency": 1}
          """);

  /** The CPU time is the whole process's for each request, in seconds. */
  record Measurement(Tally latencies, double cpuTime, double throttledRatio) {}

  Measurement measure(Gateway gateway, StopSignal stop) throws IOException {
    String name = "sojourn-cpu-" + ProcessHandle.current().pid() + "-" + millicores;
    try (CpuGroup group = new CpuGroup(name)) {
      Process function = start();
      try {
        String url = serve(gateway, "cpu/" + name, function);
        // Enough requests for the JIT to finish with the function, the gateway and the client.
        send(url + "/?cpu=0.1ms", RateSeries.steady(WARM_UP_RATE, WARM_UP_SECONDS), stop);
        group.confine(function, millicores);
        double before = cpuSeconds(function);
        Tally tally = send(url, RateSeries.steady(rate, seconds), stop);
        return new Measurement(
            tally, (cpuSeconds(function) - before) / tally.requests(), group.throttledRatio());
      } finally {
        function.destroyForcibly().onExit().join();
      }
    }
  }

  private Tally send(String url, RateSeries rates, StopSignal stop) {
    try (LoadGenerator load = new LoadGenerator(Request.get(url))) {
      return load.run(rates, new SplittableRandom(millicores), stop, time -> {});
    }
  }

  private Process start() throws IOException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    ProcessBuilder builder =
        new ProcessBuilder(
                java,
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-Xmx64m",
                "-cp",
                System.getProperty("java.class.path"),
                Thumbnails.class.getName())
            .redirectError(ProcessBuilder.Redirect.INHERIT);
    builder.environment().putAll(Map.of("PORT", "0", "HOST", "127.0.0.1", "CPU", burn));
    return builder.start();
  }

  private static String serve(Gateway gateway, String key, Process function) throws IOException {
    String announcement = String.valueOf(function.inputReader(UTF_8).readLine());
    int podPort = Integer.parseInt(announcement.replaceFirst("listening on port (\\d+).*", "$1"));
    InetAddress loopback = InetAddress.getLoopbackAddress();
    int port = gateway.serve(key, ONE_AT_A_TIME, new InetSocketAddress(loopback, 0)).join();
    gateway.setPods(
        key,
        List.of(
            PodEndpoint.of(
                "pod", new InetSocketAddress(loopback, podPort), PodEndpoint.State.READY)));
    return "http://127.0.0.1:" + port;
  }

  private static double cpuSeconds(Process process) {
    return process.info().totalCpuDuration().orElseThrow().toNanos() / 1e9;
  }
}
