package dev.sojourn.reports;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.Function;

/** Joins the keyed lists of two reports. */
final class Merging {
  private Merging() {}

  static <T> Map<String, T> byKey(
      Map<String, T> first, Map<String, T> second, BinaryOperator<T> merge) {
    Map<String, T> merged = new TreeMap<>(first);
    second.forEach((key, entry) -> merged.merge(key, entry, merge));
    return merged;
  }

  /** One entry for each key, in the keys' order. */
  static <T, K extends Comparable<K>> List<T> byKey(
      List<T> first, List<T> second, Function<T, K> key, BinaryOperator<T> merge) {
    Map<K, T> merged = new TreeMap<>();
    first.forEach(entry -> merged.merge(key.apply(entry), entry, merge));
    second.forEach(entry -> merged.merge(key.apply(entry), entry, merge));
    return List.copyOf(merged.values());
  }
}
