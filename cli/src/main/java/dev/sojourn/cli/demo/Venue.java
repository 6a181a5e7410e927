package dev.sojourn.cli.demo;

import dev.sojourn.cli.output.TextTable;
import java.util.Optional;

/** Where the demo's function runs. Closing it removes all that it started. */
interface Venue extends AutoCloseable {
  /** Completes the sentence "The function runs ...". */
  String description();

  /** Starts the function, and gives its URL once it is ready; empty if the demo was stopped. */
  Optional<String> open();

  /** Where each pod went and why, if there was a choice. */
  Optional<TextTable> placements();

  @Override
  void close();
}
