package dev.sojourn.benchmarks.autoscaling;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;

import dev.sojourn.simulator.cluster.Score;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Remembers the peers' results, which do not depend on Sojourn's autoscaler. The file is scratch:
 * it must be deleted when a trace, a peer, the simulated cluster or the dispatcher changes.
 */
final class StandingCache {
  private static final int FIELDS = 7;
  private static final String NONE = "none";

  private final Map<String, Optional<Standing>> entries = new ConcurrentHashMap<>();
  private final @Nullable Path file;

  StandingCache(@Nullable Path file) throws IOException {
    this.file = file;
    if (file != null && Files.exists(file)) {
      Files.readAllLines(file).forEach(this::load);
    }
  }

  /** An empty result, which says that no setting qualifies, is remembered too. */
  Optional<Standing> get(String key, Supplier<Optional<Standing>> search) {
    Optional<Standing> standing = entries.containsKey(key) ? entries.get(key) : search.get();
    if (entries.putIfAbsent(key, standing) == null) {
      append(key + "\t" + standing.map(StandingCache::fields).orElse(NONE) + "\n");
    }
    return standing;
  }

  private static String fields(Standing standing) {
    Score score = standing.score();
    return "%s\t%s\t%s\t%s\t%s\t%s"
        .formatted(
            score.meanReplicas(),
            score.missRatio(),
            score.windowsMet(),
            standing.p99(),
            standing.failureRatio(),
            standing.setting());
  }

  private void load(String line) {
    String[] fields = line.split("\t", -1);
    if (fields.length == FIELDS) {
      Score score =
          new Score(
              Double.parseDouble(fields[1]),
              Double.parseDouble(fields[2]),
              Double.parseDouble(fields[3]));
      entries.put(
          fields[0],
          Optional.of(
              new Standing(
                  score, Double.parseDouble(fields[4]), Double.parseDouble(fields[5]), fields[6])));
    } else if (line.endsWith("\t" + NONE)) {
      entries.put(fields[0], Optional.empty());
    }
  }

  private synchronized void append(String line) {
    if (file != null) {
      try {
        Files.writeString(file, line, CREATE, APPEND);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
