package dev.sojourn.benchmarks.scenarios;

import static dev.sojourn.benchmarks.Markdown.cell;

import dev.sojourn.cli.load.Misses;
import dev.sojourn.cli.load.Observation;
import dev.sojourn.cli.load.ResponseHead;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Requests as their callers saw them. */
record Calls(List<Call> all) {
  /** A request, with the latency of its SLO. */
  record Call(String path, double slo, Observation observation) {
    double due() {
      return observation.due();
    }

    boolean missed() {
      return observation.missed(slo);
    }

    /** 0 if no head came. */
    int status() {
      ResponseHead head = observation.head();
      return head == null ? 0 : head.status();
    }

    /** The pod that answered; empty if none did. */
    String pod() {
      ResponseHead head = observation.head();
      return head == null ? "" : head.header("X-Pod");
    }
  }

  Calls {
    all = List.copyOf(all);
  }

  Calls where(Predicate<Call> condition) {
    return new Calls(all.stream().filter(condition).toList());
  }

  Calls to(String path) {
    return where(call -> call.path().equals(path));
  }

  Calls between(double from, double to) {
    return where(call -> call.due() >= from && call.due() < to);
  }

  int count() {
    return all.size();
  }

  Misses misses() {
    return new Misses(
        where(Call::missed).count(), where(call -> call.observation().judged(call.slo())).count());
  }

  /** How long after this time the last of them was due; 0 if none was. */
  double lastAfter(double time) {
    return Math.max(0, all.stream().mapToDouble(Call::due).max().orElse(time) - time);
  }

  List<String> csv() {
    Stream<String> rows =
        all.stream()
            .sorted(Comparator.comparingDouble(Call::due))
            .map(
                call ->
                    cell(
                        "%.3f,%s,%d,%s,%.3f,%.3f,%b",
                        call.due(),
                        call.path(),
                        call.status(),
                        call.pod(),
                        call.observation().firstByte(),
                        call.observation().end(),
                        call.missed()));
    return Stream.concat(Stream.of("due,path,status,pod,firstByte,lastByte,missed"), rows).toList();
  }
}
