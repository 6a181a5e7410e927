package dev.sojourn.benchmarks.prioritize;

import dev.sojourn.extender.ExtenderMain;
import dev.sojourn.runtime.Environment;
import dev.sojourn.runtime.Json;
import dev.sojourn.runtime.Server;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;

/** The real extender on loopback, beside a route that only echoes. Ends with its standard input. */
public final class ExtenderProcess {
  static final int SCHEDULER_PORT = 18090;
  static final int INTERNAL_PORT = 19090;
  static final int ECHO_PORT = 18091;

  private ExtenderProcess() {}

  public static void main(String[] arguments) throws IOException {
    ExtenderMain.start(
        new Environment(System.getenv()), loopback(SCHEDULER_PORT), loopback(INTERNAL_PORT));
    new Server(loopback(ECHO_PORT)).route("/", Json.CONTENT_TYPE, null, body -> body);
    System.out.println("ready");
    System.in.readAllBytes();
    System.exit(0);
  }

  private static InetSocketAddress loopback(int port) {
    return new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
  }
}
