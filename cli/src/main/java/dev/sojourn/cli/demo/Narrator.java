package dev.sojourn.cli.demo;

import dev.sojourn.cli.timeline.Moment;
import dev.sojourn.cli.timeline.Ticker;
import dev.sojourn.cli.timeline.Timeline;
import java.util.function.Consumer;

/** Tells what happens as it happens, and remembers it for the report. Any thread may call it. */
final class Narrator {
  private static final double LINE_SECONDS = 4;

  final Timeline timeline = new Timeline();
  private final Consumer<String> out;
  private final Ticker ticker;
  private boolean begun;
  private double origin = Double.NaN;

  Narrator(Consumer<String> out) {
    this.out = out;
    this.ticker = new Ticker(out, LINE_SECONDS);
  }

  synchronized void say(String text) {
    out.accept(text);
  }

  /** Time counts from the first moment of the first chapter. */
  synchronized void chapter(String text) {
    out.accept("\n" + text + "\n" + Ticker.HEADER);
    begun = true;
  }

  synchronized void end() {
    begun = false;
  }

  synchronized void observe(Moment seen) {
    if (begun) {
      origin = Double.isNaN(origin) ? seen.time() : origin;
      Moment moment =
          new Moment(
              seen.time() - origin,
              seen.rate(),
              seen.replicas(),
              seen.readyReplicas(),
              seen.observedLatency(),
              seen.predictedLatency(),
              seen.reason());
      timeline.add(moment);
      ticker.show(moment);
    }
  }
}
