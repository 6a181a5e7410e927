package dev.sojourn.gateway.telemetry;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.sojourn.reports.RequestRecord;
import io.micrometer.core.instrument.Counter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** Writes one line of JSON for each request, on a thread of its own. */
final class AccessLog {
  /** About 2 MB with ordinary requests, and 11 MB if all their texts have the greatest length. */
  static final int MAX_QUEUED = 4096;

  private static final int LINES_PER_WRITE = 64;
  private static final long PAUSE_MILLIS = 20;
  private static final long CLOSE_MILLIS = 2000;

  record Entry(Instant start, RequestLine request, Ending ending, String traceId) {}

  private final JsonFactory json = new JsonFactory();
  private final BlockingQueue<Entry> queue = new ArrayBlockingQueue<>(MAX_QUEUED);
  private final OutputStream out;
  private final Counter dropped;
  private final Thread writer = new Thread(this::writeUntilClosed, "sojourn-access-log");
  private volatile boolean closed;

  AccessLog(OutputStream out, Counter dropped) {
    this.out = out;
    this.dropped = dropped;
    writer.setDaemon(true);
    writer.start();
  }

  void add(Entry entry) {
    if (!queue.offer(entry)) {
      dropped.increment();
    }
  }

  /** It polls, as waking it for each line would cost a request more than the line does. */
  private void writeUntilClosed() {
    var entries = new ArrayList<Entry>();
    while (!closed || !queue.isEmpty()) {
      entries.clear();
      if (queue.drainTo(entries, LINES_PER_WRITE) == 0) {
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(PAUSE_MILLIS));
        continue;
      }
      try {
        // Whole lines in one write, so that none mixes with the server's own log.
        out.write(lines(entries));
        out.flush();
      } catch (IOException e) {
        dropped.increment(entries.size());
      }
    }
  }

  private byte[] lines(List<Entry> entries) throws IOException {
    var bytes = new ByteArrayOutputStream();
    for (Entry entry : entries) {
      // Control characters and all beyond ASCII are escaped, so that no caller's text can end a
      // line or steer a terminal.
      try (JsonGenerator line = json.createGenerator(bytes).setHighestNonEscapedChar(0x7f)) {
        write(entry, line);
      }
      bytes.write('\n');
    }
    return bytes.toByteArray();
  }

  private static void write(Entry entry, JsonGenerator line) throws IOException {
    RequestLine request = entry.request;
    Ending ending = entry.ending;
    int slash = request.function().indexOf('/');
    line.writeStartObject();
    text(line, "timestamp", entry.start.truncatedTo(ChronoUnit.MILLIS).toString());
    text(line, "loggerName", "access");
    text(line, "namespace", request.function().substring(0, Math.max(0, slash)));
    text(line, "function", request.function().substring(slash + 1));
    text(line, "method", request.method());
    text(line, "path", request.path());
    text(line, "client", request.client());
    text(line, "userAgent", request.userAgent());
    text(line, "requestId", request.requestId());
    text(line, "traceId", entry.traceId);
    if (ending.status() != 0) {
      line.writeNumberField("status", ending.status());
    }
    text(line, "outcome", ending.outcome());
    text(line, "cause", ending.cause());
    seconds(line, "seconds", ending.seconds());
    if (ending.record() != null) {
      write(ending.record(), line);
    }
    line.writeEndObject();
  }

  private static void write(RequestRecord record, JsonGenerator line) throws IOException {
    text(line, "class", record.requestClass());
    text(line, "pod", record.pod());
    text(line, "revision", record.revision());
    seconds(line, "sloSeconds", record.latency());
    seconds(line, "firstByteSeconds", record.firstByte());
    seconds(line, "batchSeconds", record.gathered());
    seconds(line, "coldStartSeconds", record.cold());
    seconds(line, "queueSeconds", record.queued() - record.gathered() - record.cold());
    seconds(line, "podSeconds", record.inSlot());
    if (record.batchSize() > 0) {
      line.writeNumberField("batchSize", record.batchSize());
    }
  }

  private static void text(JsonGenerator line, String name, String value) throws IOException {
    if (!value.isEmpty()) {
      line.writeStringField(name, value);
    }
  }

  /** To the microsecond, and never with an exponent. */
  private static void seconds(JsonGenerator line, String name, double value) throws IOException {
    if (!Double.isNaN(value)) {
      line.writeNumberField(name, BigDecimal.valueOf(Math.round(value * 1e6), 6));
    }
  }

  void close() {
    closed = true;
    try {
      writer.join(CLOSE_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
