package dev.sojourn.benchmarks.proxy;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A kind of traffic, sent as fast as it is answered. */
enum Load {
  SMALL("64 bytes", 64, "/"),
  LARGE("Answers of 1 MiB", 16, "/large"),
  HTTP2("HTTP/2", 8, "/"),
  GRPC("gRPC", 8, "/lookup.Lookup/Get"),
  BUSY("1,000 connections", 1000, "/"),
  CROWD("5,000 connections", 5000, "/");

  private static final Pattern ANSWERED = Pattern.compile("(\\d+) requests in|(\\d+) succeeded");
  private static final Pattern FAILED =
      Pattern.compile("Non-2xx|Socket errors|[1-9]\\d* (failed|4xx|5xx)");

  final String title;
  private final int connections;
  private final String path;

  Load(String title, int connections, String path) {
    this.title = title;
    this.connections = connections;
    this.path = path;
  }

  /** Writes the files that the backend and the callers send. */
  static void prepare(Stage stage) throws IOException {
    Files.write(stage.folder.resolve("large"), new byte[1 << 20]);
    Files.write(stage.folder.resolve("message"), new byte[5]);
  }

  /** Starts the callers, with the connections divided among the addresses. */
  List<Process> start(Stage stage, List<InetSocketAddress> addresses, int seconds)
      throws IOException {
    var callers = new ArrayList<Process>();
    for (InetSocketAddress address : addresses) {
      var command = new ArrayList<String>();
      if (this == HTTP2 || this == GRPC) {
        command.addAll(List.of("h2load", "-m8", "-D" + seconds));
      } else {
        command.addAll(List.of("wrk", "-t1", "-d" + seconds, "--timeout", "30"));
      }
      if (this == GRPC) {
        command.addAll(List.of("-dmessage", "-Hcontent-type: application/grpc", "-Hte: trailers"));
      }
      command.add("-c" + connections / addresses.size());
      command.add(
          "http://" + address.getAddress().getHostAddress() + ":" + address.getPort() + path);
      callers.add(stage.start(command));
    }
    return callers;
  }

  /** Waits for the callers, and fails if any request has. */
  static long answered(String proxy, List<Process> callers)
      throws IOException, InterruptedException {
    long requests = 0;
    for (Process caller : callers) {
      String output = Stage.outputOf(caller);
      Matcher answered = ANSWERED.matcher(output);
      if (!answered.find() || FAILED.matcher(output).find()) {
        throw new IOException(proxy + " failed requests: " + output);
      }
      requests += Long.parseLong(requireNonNullElse(answered.group(1), answered.group(2)));
    }
    return requests;
  }
}
