package dev.sojourn.benchmarks.proxy;

import dev.sojourn.crds.PortTable;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.json.JsonObject;
import io.vertx.core.net.PemKeyCertOptions;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Lists functions, pods and gateways over TLS and holds the watches open, so that the gateway runs
 * as it does in a cluster.
 */
final class StandInApiServer implements AutoCloseable {
  static final int FIRST_PORT = 23_000;
  static final int FUNCTIONS = 100;

  /** The functions from this one on, but for the last, have pods that speak HTTP/2. */
  static final int FIRST_GRPC = FUNCTIONS / 2;

  /** This function has a limit of 2, and a pod that never answers. */
  static final int STUCK = FUNCTIONS - 1;

  private final Vertx vertx = Vertx.vertx(new VertxOptions().setEventLoopPoolSize(1));
  private final ServerSocket stuckPod = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final int backend;
  private volatile List<String> gateways = List.of();
  private final int port;

  /** Leaves the certificate and a token in the stage's folder, as the kubelet would mount them. */
  StandInApiServer(Stage stage, int backend) throws IOException, InterruptedException {
    this.backend = backend;

    stage.run(
        ("openssl req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out ca.crt -subj /CN=api"
                + " -addext subjectAltName=IP:127.0.0.1")
            .split(" ", -1));
    Files.writeString(stage.folder.resolve("token"), "benchmark");
    var keys =
        new PemKeyCertOptions()
            .setKeyPath(stage.folder.resolve("key.pem").toString())
            .setCertPath(stage.folder.resolve("ca.crt").toString());
    port =
        vertx
            .createHttpServer(new HttpServerOptions().setSsl(true).setKeyCertOptions(keys))
            .requestHandler(this::answer)
            .listen(0, "127.0.0.1")
            .await()
            .actualPort();
  }

  /** Gateways that start from now on are told of these. */
  void listGateways(List<String> addresses) {
    gateways = addresses;
  }

  int port() {
    return port;
  }

  private void answer(HttpServerRequest request) {
    if (request.params().contains("watch")) {
      request.response().setChunked(true).writeHead();
      return;
    }
    Stream<String> items =
        switch (request.path()) {
          case "/api/v1/services" -> IntStream.range(0, FUNCTIONS).mapToObj(this::service);
          case "/api/v1/namespaces/sojourn/configmaps" -> Stream.of(portTable());
          case "/api/v1/pods" -> IntStream.range(0, FUNCTIONS).mapToObj(this::functionPod);
          default -> gateways.stream().map(address -> pod(address, address, 0, ""));
        };
    request
        .response()
        .end(
            items.collect(
                Collectors.joining(
                    ",", "{\"metadata\":{\"resourceVersion\":\"1\"},\"items\":[", "]}")));
  }

  private static String portTable() {
    Map<Integer, String> holders =
        IntStream.range(0, FUNCTIONS)
            .boxed()
            .collect(Collectors.toMap(i -> FIRST_PORT + i, i -> "shop/f" + i));
    return JsonObject.of("data", new PortTable(holders, Map.of()).toData()).encode();
  }

  private String service(int index) {
    String route =
        """
        {"version":1,"port":8080,"timeoutSeconds":30,"sloSeconds":0.3,"sloQuantile":0.95,\
        "concurrency":%d}"""
            .formatted(index == STUCK ? 2 : 100);
    return """
        {"metadata":{"name":"f%1$d","namespace":"shop","labels":{"sojourn.dev/function":"f%1$d"},
         "annotations":{"sojourn.dev/route":"%2$s"}},"spec":{"ports":[{"targetPort":%3$d}]}}"""
        .formatted(index, route.replace("\"", "\\\""), FIRST_PORT + index);
  }

  private String functionPod(int index) {
    if (index == STUCK) {
      return pod("f" + index, "127.0.0.1", stuckPod.getLocalPort(), "http");
    }
    boolean grpc = index >= FIRST_GRPC;
    return pod("f" + index, "127.0.0.1", grpc ? backend + 1 : backend, grpc ? "grpc" : "http");
  }

  private static String pod(String name, String address, int port, String portName) {
    return """
        {"metadata":{"name":"%1$s","namespace":"shop","labels":{"sojourn.dev/function":"%1$s"}},
         "spec":{"containers":[{"ports":[{"containerPort":%3$d,"name":"%4$s"}]}]},
         "status":{"podIP":"%2$s","conditions":[{"type":"Ready","status":"True"}]}}"""
        .formatted(name, address, port, portName);
  }

  @Override
  public void close() throws IOException {
    stuckPod.close();
    vertx.close().await();
  }
}
