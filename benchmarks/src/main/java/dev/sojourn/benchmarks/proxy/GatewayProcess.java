package dev.sojourn.benchmarks.proxy;

import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.sojourn.gateway.GatewayMain;
import dev.sojourn.gateway.cluster.GatewaySettings;
import dev.sojourn.gateway.telemetry.TelemetrySettings;
import dev.sojourn.runtime.Environment;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The gateway as its pod runs it, but for its ports and the place of its service account. */
public final class GatewayProcess {
  static final List<String> ADDRESSES = List.of("127.0.0.2", "127.0.0.3", "127.0.0.4");
  static final int FIRST_ADMIN_PORT = 22_990;
  private static final int PEER_PORT = 22_999;

  /** The gateway's own libraries. The index of any other jar would count towards its memory. */
  private static final Pattern LIBRARIES =
      Pattern.compile(
          "/(benchmarks|gateway|runtime|reports|crds|dispatch|queueing)/target/|netty|vertx|jackson|micrometer"
              + "|prometheus|slf4j|logback|fabric8|snakeyaml|HdrHistogram|LatencyUtils|jspecify|opentelemetry");

  private GatewayProcess() {}

  /** Takes the gateway's index and the API server's port. Later commits call it so, too. */
  public static void main(String[] args) throws IOException {
    int index = Integer.parseInt(args[0]);
    GatewayMain.run(
        new GatewaySettings(
            "sojourn",
            ADDRESSES.get(index),
            "",
            InetAddress.getByName(ADDRESSES.get(index)),
            List.of(),
            Path.of("token"),
            Path.of("").toAbsolutePath(),
            "127.0.0.1",
            Integer.parseInt(args[1]),
            FIRST_ADMIN_PORT + index,
            PEER_PORT,
            0,
            Integer.getInteger("threads", 1),
            TelemetrySettings.from(new Environment(System.getenv()))));
  }

  static List<String> command(Path java, Build build, int index, int apiPort, int threads)
      throws IOException {
    var command = new ArrayList<>(List.of(java.toString()));
    new YAMLMapper()
        .readTree(build.chartValues().toFile())
        .requiredAt("/gateway/jvmFlags")
        .forEach(flag -> command.add(flag.asText()));
    String classPath =
        Arrays.stream(build.classPath().split(File.pathSeparator, -1))
            .map(entry -> Path.of(entry).toAbsolutePath().normalize().toString())
            .filter(LIBRARIES.asPredicate())
            .collect(Collectors.joining(File.pathSeparator));
    command.addAll(
        List.of(
            "--enable-native-access=ALL-UNNAMED",
            "-Dthreads=" + threads,
            "-Dlogback.configurationFile=logback-gateway.xml",
            "-cp",
            classPath,
            GatewayProcess.class.getName(),
            Integer.toString(index),
            Integer.toString(apiPort)));
    return command;
  }
}
