package dev.sojourn.autoscaler.control;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The store of a host that starts each run afresh. */
public final class InMemoryProfileStore implements ProfileStore {
  private @Nullable Entry saved;

  @Override
  public Optional<Entry> load() {
    return Optional.ofNullable(saved);
  }

  @Override
  public void save(Entry entry) {
    saved = entry;
  }
}
