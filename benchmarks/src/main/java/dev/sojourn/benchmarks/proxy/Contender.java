package dev.sojourn.benchmarks.proxy;

import dev.sojourn.benchmarks.ProcessUse;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.stream.IntStream;

/** Ways to the backend, which are loaded together, and the processes that carry them. */
record Contender(String name, List<InetSocketAddress> addresses, List<Process> processes) {
  InetSocketAddress address() {
    return addresses.get(0);
  }

  /** The same proxy on other ports. */
  Contender on(int... ports) {
    return new Contender(
        name,
        IntStream.of(ports)
            .mapToObj(port -> new InetSocketAddress(address().getAddress(), port))
            .toList(),
        processes);
  }

  double requestsPerCpuSecond(Stage stage, Load load, int seconds)
      throws IOException, InterruptedException {
    double before = cpuSeconds();
    return (double) Load.answered(name, load.start(stage, addresses, seconds))
        / (cpuSeconds() - before);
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
