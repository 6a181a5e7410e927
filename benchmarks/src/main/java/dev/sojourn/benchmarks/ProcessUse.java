package dev.sojourn.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a running process has used. */
public final class ProcessUse {
  private static final Pattern PEAK = Pattern.compile("VmHWM:\\s*(\\d+) kB");

  private ProcessUse() {}

  public static double cpuSeconds(Process process) {
    return process.info().totalCpuDuration().orElseThrow().toMillis() / 1e3;
  }

  /** Clock ticks of CPU time, for each of its threads whose name begins so. */
  public static List<Long> threadTicks(Process process, String name) throws IOException {
    var ticks = new ArrayList<Long>();
    try (Stream<Path> threads = Files.list(Path.of("/proc/" + process.pid() + "/task"))) {
      for (Path thread : threads.sorted().toList()) {
        String stat = Files.readString(thread.resolve("stat"));
        if (stat.contains("(" + name)) {
          // User and system time are the 14th and 15th fields; see proc_pid_stat(5).
          String[] fields = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
          ticks.add(Long.parseLong(fields[11]) + Long.parseLong(fields[12]));
        }
      }
    }
    return ticks;
  }

  /** The most that it has ever had resident. */
  public static double peakMebibytes(Process process) throws IOException {
    Matcher peak = PEAK.matcher(Files.readString(Path.of("/proc/" + process.pid() + "/status")));
    if (!peak.find()) {
      throw new IOException("process " + process.pid() + " has ended");
    }
    return Long.parseLong(peak.group(1)) / 1024.0;
  }
}
