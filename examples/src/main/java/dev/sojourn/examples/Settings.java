package dev.sojourn.examples;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * The sample's settings by their upper-case names. A value that cannot be read throws an {@link
 * IllegalArgumentException} that names the setting.
 */
record Settings(Map<String, String> values) {
  static final Settings NONE = new Settings(Map.of());

  Settings {
    values = Map.copyOf(values);
  }

  /** A parameter without a value, as in {@code ?shared}, is true. */
  static Settings ofQuery(@Nullable String query) {
    Map<String, String> values = new HashMap<>();
    for (String parameter : query == null ? new String[0] : query.split("&", -1)) {
      String[] pair = URLDecoder.decode(parameter, UTF_8).split("=", 2);
      if (!pair[0].isEmpty()) {
        values.put(pair[0].toUpperCase(Locale.ROOT), pair.length == 2 ? pair[1] : "true");
      }
    }
    return new Settings(values);
  }

  Settings overriddenBy(Settings others) {
    Map<String, String> merged = new HashMap<>(values);
    merged.putAll(others.values);
    return new Settings(merged);
  }

  boolean has(String name) {
    return values.containsKey(name);
  }

  @Nullable String text(String name) {
    return values.get(name);
  }

  boolean flag(String name) {
    return Boolean.parseBoolean(values.get(name));
  }

  int number(String name, int least, int most, int absent) {
    String text = values.get(name);
    if (text == null) {
      return absent;
    }
    if (!text.matches("\\d{1,9}")
        || Integer.parseInt(text) < least
        || Integer.parseInt(text) > most) {
      throw new IllegalArgumentException(name + " must be from " + least + " to " + most);
    }
    return Integer.parseInt(text);
  }

  int errorStatus(String name, int absent) {
    return number(name, 400, 599, absent);
  }

  /** Draws from the setting's distribution; 0 when it is absent. */
  long nanos(String name, RandomGenerator random) {
    try {
      return Delay.sample(values.getOrDefault(name, "0s"), random);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(name + ": " + e.getMessage(), e);
    }
  }
}
