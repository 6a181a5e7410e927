package dev.sojourn.cli.demo;

import dev.sojourn.cli.input.StopSignal;
import dev.sojourn.cli.load.LoadGenerator;
import dev.sojourn.cli.load.Request;
import dev.sojourn.cli.load.Tally;
import dev.sojourn.cli.output.Format;
import dev.sojourn.cli.run.Readiness;
import dev.sojourn.simulator.arrival.RateSeries;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** The demo's traffic: it rises, falls, stops until no pod is left, and comes back. */
final class Story {
  private static final double TRICKLE = 2;
  private static final double LOW = 5;
  private static final double HIGH = 35;
  private static final double POLL_SECONDS = 0.25;
  private static final double PATIENCE_SECONDS = 60;

  /** What the callers saw in one part of the story. */
  record Chapter(String name, Tally tally) {}

  private final Narrator narrator;
  private final StopSignal stop;
  private final RandomGenerator random = new SplittableRandom(1);
  private final List<Chapter> chapters = new ArrayList<>();

  Story(Narrator narrator, StopSignal stop) {
    this.narrator = narrator;
    this.stop = stop;
  }

  List<Chapter> chapters() {
    return List.copyOf(chapters);
  }

  void play(String url) {
    try (LoadGenerator load = new LoadGenerator(Request.get(url))) {
      awaitAnswer(URI.create(url));
      send(load, "Light load", "Sojourn learns how fast a pod serves.", ramp(LOW, LOW, 0, 12));
      send(
          load,
          "Rising load",
          "Sojourn adds the pods that the SLO needs.",
          ramp(LOW, HIGH, 28, 38));
      send(load, "Falling load", "Sojourn gives pods back.", ramp(HIGH, LOW, 12, 22));
      awaitZero();
      send(
          load,
          "Waking",
          "The gateway holds the first request while a pod starts.",
          ramp(TRICKLE, TRICKLE, 0, 8));
    }
  }

  private void send(LoadGenerator load, String name, String point, RateSeries rates) {
    if (!stop.raised()) {
      double last = rates.meanRate(rates.duration() - 1, rates.duration());
      narrator.chapter(name + ": " + Format.number(last) + " requests a second. " + point);
      chapters.add(new Chapter(name, load.run(rates, random, stop, seconds -> {})));
    }
  }

  /** On a cluster, kube-proxy needs a moment to open the port. */
  private void awaitAnswer(URI url) {
    InetSocketAddress address =
        new InetSocketAddress(InetAddress.getLoopbackAddress(), url.getPort());
    await(() -> new Readiness("/").holds(address), "the function does not answer at " + url);
  }

  private void awaitZero() {
    if (stop.raised()) {
      return;
    }
    narrator.chapter("No load. After the keep-warm time the last pod goes.");
    await(narrator.timeline::atZero, "the function still has pods after a minute without load");
    stop.sleep(4);
  }

  private void await(BooleanSupplier condition, String failure) {
    long start = System.nanoTime();
    while (!condition.getAsBoolean() && stop.sleep(POLL_SECONDS)) {
      if ((System.nanoTime() - start) / 1e9 > PATIENCE_SECONDS) {
        throw new IllegalStateException(failure);
      }
    }
  }

  /** Goes from one rate to another in {@code rise} seconds, and stays there. */
  private static RateSeries ramp(double from, double to, int rise, int seconds) {
    return RateSeries.ofBins(
        1,
        IntStream.range(0, seconds)
            .mapToDouble(t -> t >= rise ? to : from + (to - from) * t / rise)
            .toArray());
  }
}
