package dev.sojourn.benchmarks.scenarios;

import static dev.sojourn.benchmarks.Markdown.cell;

import dev.sojourn.autoscaler.Decision;
import dev.sojourn.cli.load.Misses;
import dev.sojourn.cli.run.LocalRuntime;
import dev.sojourn.cli.timeline.Moment;
import dev.sojourn.reports.LoadReport;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What Sojourn reported and decided. Times are seconds from the start of the load. */
final class Recording implements LocalRuntime.Listener {
  private static final Pattern LISTENING = Pattern.compile("\\[(\\S+)] listening on port (\\d+)");
  private static final double END = Double.POSITIVE_INFINITY;

  private record Timed<T>(long nanos, T value) {}

  private final List<Timed<LoadReport>> reports = new ArrayList<>();
  private final List<Timed<Moment>> moments = new ArrayList<>();
  private final List<Timed<Decision>> decisions = new ArrayList<>();
  private final List<Timed<String>> replacements = new ArrayList<>();
  private final List<Timed<String>> warnings = new ArrayList<>();
  private final List<Timed<String>> lines = new ArrayList<>();
  private final Map<String, Integer> ports = new HashMap<>();
  private long origin = System.nanoTime();

  synchronized void loadBegins() {
    origin = System.nanoTime();
  }

  synchronized double now() {
    return (System.nanoTime() - origin) / 1e9;
  }

  @Override
  public synchronized void reported(String function, LoadReport report) {
    add(reports, report);
  }

  @Override
  public synchronized void decided(String function, Moment moment, Decision decision) {
    add(moments, moment);
    add(decisions, decision);
    LoadReport report =
        reports.isEmpty() ? LoadReport.idle(0) : reports.get(reports.size() - 1).value();
    add(
        lines,
        cell(
            "%d/%d pods, limit %d+%d, missed %d of %d, cause %s: %s",
            moment.readyReplicas(),
            moment.replicas(),
            decision.concurrencyLimit(),
            decision.streamSlots(),
            report.outcomes().sloMisses(),
            report.outcomes().sloSamples(),
            String.valueOf(decision.compliance().cause()),
            decision.reason()));
  }

  @Override
  public synchronized void replaced(String function, String pod) {
    add(replacements, pod);
    add(lines, "replacing " + pod);
  }

  @Override
  public synchronized void warning(String text) {
    add(warnings, text);
    add(lines, text);
  }

  @Override
  public synchronized void podOutput(String line) {
    add(lines, line);
    Matcher listening = LISTENING.matcher(line);
    if (listening.lookingAt()) {
      ports.put(listening.group(1), Integer.parseInt(listening.group(2)));
    }
  }

  /** The sums of the gateway's reports that came between two times. */
  synchronized Misses misses(double from, double to) {
    return between(reports, from, to)
        .map(report -> new Misses(report.outcomes().sloMisses(), report.outcomes().sloSamples()))
        .reduce(Misses.NONE, Misses::plus);
  }

  Misses misses() {
    return misses(-END, END);
  }

  /** Of the pods ordered. */
  synchronized IntSummaryStatistics pods(double from, double to) {
    return between(moments, from, to).mapToInt(Moment::replicas).summaryStatistics();
  }

  int mostPods() {
    return Math.max(0, pods(-END, END).getMax());
  }

  synchronized Moment stateAt(double time) {
    return between(moments, -END, time)
        .reduce((earlier, later) -> later)
        .orElseThrow(() -> new IllegalStateException("nothing was decided by " + time + " s"));
  }

  synchronized List<Decision> decisions(double from, double to) {
    return between(decisions, from, to).toList();
  }

  synchronized long deaths(double from, double to) {
    return between(warnings, from, to).filter(text -> text.contains("exited with status")).count();
  }

  synchronized int port(String pod) {
    Integer port = ports.get(pod);
    if (port == null) {
      throw new IllegalStateException(pod + " has not said where it listens");
    }
    return port;
  }

  /** When the pod was replaced or scaled away, after a time at which it served; else infinite. */
  synchronized double removal(String pod, double after) {
    Stream<Timed<?>> signs =
        Stream.concat(
            replacements.stream().filter(replaced -> replaced.value().equals(pod)),
            reports.stream().filter(report -> listsOnlyOthers(report.value(), pod)));
    return signs.mapToDouble(this::time).filter(time -> time >= after).min().orElse(END);
  }

  synchronized List<String> log() {
    return lines.stream().map(line -> cell("%6.1f  %s", time(line), line.value())).toList();
  }

  /** An idle report lists no pods, and so says nothing of them. */
  private static boolean listsOnlyOthers(LoadReport report, String pod) {
    return !report.pods().isEmpty()
        && report.pods().stream().noneMatch(load -> load.name().equals(pod) && !load.draining());
  }

  private <T> Stream<T> between(List<Timed<T>> events, double from, double to) {
    return events.stream().filter(e -> time(e) >= from && time(e) < to).map(Timed::value);
  }

  private double time(Timed<?> event) {
    return (event.nanos() - origin) / 1e9;
  }

  private static <T> void add(List<Timed<T>> events, T value) {
    events.add(new Timed<>(System.nanoTime(), value));
  }
}
