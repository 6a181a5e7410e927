package dev.sojourn.benchmarks.proxy;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.util.List;

/** Two gateways that know each other, as the chart installs them. */
record GatewayPair(Contender first, Contender second) {
  private static final HttpClient CLIENT = HttpClient.newHttpClient();

  void awaitEachOther() throws IOException, InterruptedException {
    while (metric(0, "peers") == 0 && second.processes().get(0).isAlive()) {
      Thread.sleep(100);
    }
    Thread.sleep(1000);
  }

  /** The port of the first function from the given one on whose home is the first gateway. */
  int portAtHome(int function) throws IOException, InterruptedException {
    int port = StandInApiServer.FIRST_PORT + function;
    double before = metric(0, "relayed_total");
    PacedCaller.milliseconds(first.on(port).address(), 1);
    return metric(0, "relayed_total") == before ? port : portAtHome(function + 1);
  }

  Contender together(int port) {
    return new Contender(
        "Sojourn, two gateways",
        List.of(first.on(port).address(), second.on(port).address()),
        processes());
  }

  private List<Process> processes() {
    return List.of(first.processes().get(0), second.processes().get(0));
  }

  /** The sum over both gateways and all labels. */
  double total(String name) throws IOException, InterruptedException {
    return metric(0, name) + metric(1, name);
  }

  private static double metric(int gateway, String name) throws IOException, InterruptedException {
    var uri =
        URI.create("http://127.0.0.1:" + (GatewayProcess.FIRST_ADMIN_PORT + gateway) + "/metrics");
    return CLIENT
        .send(HttpRequest.newBuilder(uri).build(), BodyHandlers.ofLines())
        .body()
        .filter(line -> line.startsWith("sojourn_gateway_" + name))
        .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' ') + 1)))
        .sum();
  }
}
