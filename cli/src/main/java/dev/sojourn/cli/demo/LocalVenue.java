package dev.sojourn.cli.demo;

import dev.sojourn.autoscaler.Decision;
import dev.sojourn.cli.input.StopSignal;
import dev.sojourn.cli.output.TextTable;
import dev.sojourn.cli.run.LocalRuntime;
import dev.sojourn.cli.timeline.Moment;
import dev.sojourn.crds.FunctionService;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** The function as processes on this machine, on a free port. */
final class LocalVenue implements Venue {
  private final LocalRuntime runtime;

  LocalVenue(FunctionService function, Narrator narrator, StopSignal stop) {
    LocalRuntime.Listener listener =
        new LocalRuntime.Listener() {
          @Override
          public void decided(String name, Moment moment, Decision decision) {
            narrator.observe(moment);
          }

          @Override
          public void warning(String text) {
            narrator.say(text);
          }

          @Override
          public void podOutput(String line) {
            // The sample says only that it listens, which the ready count shows already.
          }
        };
    var settings =
        new LocalRuntime.Settings(Path.of("."), 0, function.getSpec().scaling().maxReplicas());
    runtime = new LocalRuntime(List.of(function), settings, listener, stop);
  }

  @Override
  public String description() {
    return "as local processes behind the real gateway and autoscaler";
  }

  @Override
  public Optional<String> open() {
    return runtime.awaitReady() ? runtime.urls().values().stream().findFirst() : Optional.empty();
  }

  @Override
  public Optional<TextTable> placements() {
    return Optional.empty();
  }

  @Override
  public void close() {
    runtime.close();
  }
}
