package dev.sojourn.cli.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;

/** Passes on a process's lines from a thread of its own, and keeps the last ones for an error. */
final class ProcessOutput {
  private static final int KEPT_LINES = 3;
  private static final int MAX_LINE_LENGTH = 8192;

  private final Deque<String> last = new ArrayDeque<>();
  private final Consumer<String> lines;
  private final Thread reader;

  ProcessOutput(Process process, Consumer<String> lines) {
    this.lines = lines;
    reader = new Thread(() -> read(process), "output of " + process.pid());
    reader.setDaemon(true);
    reader.start();
  }

  /** Of a process that has ended. */
  String lastWords() {
    try {
      reader.join(500);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    synchronized (last) {
      return String.join(" | ", last);
    }
  }

  private void read(Process process) {
    StringBuilder line = new StringBuilder();
    try (Reader in = new BufferedReader(new InputStreamReader(process.getInputStream(), UTF_8))) {
      for (int c = in.read(); c >= 0; c = in.read()) {
        line.append((char) c);
        if (c == '\n' || line.length() == MAX_LINE_LENGTH) {
          pass(line);
        }
      }
    } catch (IOException e) {
      line.append("(its output broke off: ").append(e.getMessage()).append(')');
    }
    pass(line);
  }

  private void pass(StringBuilder line) {
    String text = line.toString().stripTrailing();
    line.setLength(0);
    if (!text.isEmpty()) {
      lines.accept(text);
      synchronized (last) {
        if (last.size() == KEPT_LINES) {
          last.removeFirst();
        }
        last.addLast(text.substring(0, Math.min(text.length(), 200)).strip());
      }
    }
  }
}
