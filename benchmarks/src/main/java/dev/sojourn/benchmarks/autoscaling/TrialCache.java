package dev.sojourn.benchmarks.autoscaling;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;

import dev.sojourn.simulator.cluster.Score;
import dev.sojourn.simulator.study.Trials;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Remembers the peers' runs, which do not depend on Sojourn. The file is scratch: it must be
 * deleted when a trace, a peer or the simulated cluster changes.
 */
final class TrialCache {
  private static final int FIELDS = 5;

  /** A score that is not {@code complete} is the bound at which a run was given up. */
  private record Entry(Score score, boolean complete) {}

  private final Map<String, Entry> entries = new ConcurrentHashMap<>();
  private final @Nullable Path file;

  TrialCache(@Nullable Path file) throws IOException {
    this.file = file;
    if (file != null && Files.exists(file)) {
      Files.readAllLines(file).forEach(this::load);
    }
  }

  Trials around(String name, Trials trials) {
    return (target, seed, promising) -> {
      String key = name + " " + target + " " + seed;
      Entry known = entries.get(key);
      if (known != null && (known.complete() || !promising.test(known.score()))) {
        return known.score();
      }
      Score score = trials.score(target, seed, promising);
      store(key, new Entry(score, promising.test(score)));
      return score;
    };
  }

  private void load(String line) {
    String[] fields = line.split("\t", -1);
    if (fields.length == FIELDS) {
      Score score =
          new Score(
              Double.parseDouble(fields[1]),
              Double.parseDouble(fields[2]),
              Double.parseDouble(fields[3]));
      entries.put(fields[0], new Entry(score, Boolean.parseBoolean(fields[4])));
    }
  }

  private synchronized void store(String key, Entry entry) {
    entries.put(key, entry);
    if (file != null) {
      Score score = entry.score();
      String line =
          "%s\t%s\t%s\t%s\t%s\n"
              .formatted(
                  key,
                  score.meanReplicas(),
                  score.missRatio(),
                  score.windowsMet(),
                  entry.complete());
      try {
        Files.writeString(file, line, CREATE, APPEND);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
