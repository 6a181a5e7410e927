package dev.sojourn.crds;

import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Which function has which gateway port. It is kept in a ConfigMap in Sojourn's own namespace, as
 * tenants may edit all that is in theirs.
 *
 * @param holders by port, the function's {@code namespace/name}
 * @param restingUntil the ports that were freed, and may not be given out yet
 */
public record PortTable(Map<Integer, String> holders, Map<Integer, Instant> restingUntil) {
  public static final String CONFIG_MAP = "sojourn-ports";

  public static final int FIRST_PORT = 20_000;

  /** Linux hands out ports from 32768 to outgoing connections. */
  public static final int LAST_PORT = 32_767;

  public static final PortTable EMPTY = new PortTable(Map.of(), Map.of());

  private static final String VERSION = "1";

  public PortTable {
    holders = Map.copyOf(holders);
    restingUntil = Map.copyOf(restingUntil);
  }

  /** Whether a function can have the port. */
  public static boolean covers(int port) {
    return port >= FIRST_PORT && port <= LAST_PORT;
  }

  /**
   * Reads the ConfigMap's data.
   *
   * @throws IllegalArgumentException if it is not a table of a known version
   */
  public static PortTable fromData(Map<String, String> data) {
    if (!VERSION.equals(data.get("version"))) {
      throw new IllegalArgumentException("not a port table of version " + VERSION);
    }
    try {
      return new PortTable(
          read(data.getOrDefault("holders", ""), Function.identity()),
          read(data.getOrDefault("restingUntil", ""), Instant::parse));
    } catch (DateTimeParseException e) {
      throw new IllegalArgumentException("not a time: " + e.getParsedString(), e);
    }
  }

  /** A line for each port and not a key, as the API server tracks the owner of each key. */
  public Map<String, String> toData() {
    return Map.of(
        "version", VERSION, "holders", lines(holders), "restingUntil", lines(restingUntil));
  }

  public boolean gives(int port, String function) {
    return function.equals(holders.get(port));
  }

  private static <T> Map<Integer, T> read(String lines, Function<String, T> value) {
    Map<Integer, T> byPort = new HashMap<>();
    for (String line : lines.lines().toList()) {
      String[] words = line.split(" ", -1);
      if (words.length != 2 || !covers(Integer.parseInt(words[0]))) {
        throw new IllegalArgumentException("not a gateway port and one word: " + line);
      }
      byPort.put(Integer.valueOf(words[0]), value.apply(words[1]));
    }
    return byPort;
  }

  private static String lines(Map<Integer, ?> byPort) {
    return new TreeMap<>(byPort)
        .entrySet().stream()
            .map(entry -> entry.getKey() + " " + entry.getValue() + "\n")
            .collect(Collectors.joining());
  }
}
