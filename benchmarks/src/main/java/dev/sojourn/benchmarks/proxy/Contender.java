package dev.sojourn.benchmarks.proxy;

import dev.sojourn.benchmarks.ProcessUse;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A way to the backend, and the processes that carry it. */
record Contender(String name, InetSocketAddress address, List<Process> processes) {
  private static final Pattern REQUESTS = Pattern.compile("(\\d+) requests in");
  private static final int CONNECTIONS = 64;

  /** Loads the proxy as hard as wrk can, and fails if any request does. */
  double requestsPerCpuSecond(Stage stage, int seconds) throws IOException, InterruptedException {
    String url = "http://" + address.getAddress().getHostAddress() + ":" + address.getPort() + "/";
    double before = cpuSeconds();
    String output =
        stage.run("wrk", "-t1", "-c" + CONNECTIONS, "-d" + seconds, "--timeout", "30", url);
    Matcher requests = REQUESTS.matcher(output);
    if (!requests.find() || output.contains("Non-2xx") || output.contains("Socket errors")) {
      throw new IOException(name + " failed requests: " + output);
    }
    return Long.parseLong(requests.group(1)) / (cpuSeconds() - before);
  }

  private double cpuSeconds() {
    return processes.stream().mapToDouble(ProcessUse::cpuSeconds).sum();
  }

  /** The most that any of the processes has ever had resident. */
  double peakMebibytes() throws IOException {
    double most = 0;
    for (Process process : processes) {
      most = Math.max(most, ProcessUse.peakMebibytes(process));
    }
    return most;
  }
}
