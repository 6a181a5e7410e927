package dev.sojourn.extender.host;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/** The words of a file in /proc or /sys. What a kernel does not offer reads as absent (NaN). */
record KernelFile(List<List<String>> lines) {
  private static final Pattern SEPARATOR = Pattern.compile("[\\s:=]+");

  static KernelFile read(Path path) {
    try {
      return new KernelFile(
          Files.readAllLines(path).stream()
              .map(line -> List.of(SEPARATOR.split(line.strip(), -1)))
              .toList());
    } catch (IOException absentOrGone) {
      return new KernelFile(List.of());
    }
  }

  /** The stalled seconds in a pressure file. */
  static double stalledSeconds(Path path) {
    return read(path).number("some", 8) / 1e6;
  }

  static double number(List<String> words, int position) {
    try {
      return position < words.size() ? Double.parseDouble(words.get(position)) : Double.NaN;
    } catch (NumberFormatException notNumeric) {
      return Double.NaN;
    }
  }

  /** A number on the line that starts with the key, which is at position 0. */
  double number(String key, int position) {
    return number(line(key), position);
  }

  double firstNumber() {
    return lines.isEmpty() ? Double.NaN : number(lines.get(0), 0);
  }

  List<String> line(String key) {
    return lines.stream().filter(words -> words.get(0).equals(key)).findFirst().orElse(List.of());
  }

  /** The sum of the numbers that follow a word, wherever it stands. */
  double sumAfter(String word) {
    return lines.stream()
        .filter(words -> words.contains(word))
        .mapToDouble(words -> number(words, words.indexOf(word) + 1))
        .sum();
  }
}
