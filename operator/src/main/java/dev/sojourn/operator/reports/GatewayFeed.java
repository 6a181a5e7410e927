package dev.sojourn.operator.reports;

import dev.sojourn.reports.GatewayReport;
import dev.sojourn.reports.ReportCodec;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads one gateway's stream of reports on a thread of its own, and dials again when it breaks. */
final class GatewayFeed implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(GatewayFeed.class);

  private static final int REDIAL_MILLIS = 250;

  private final InternalRoute route;
  private final Consumer<GatewayReport> reports;
  private volatile boolean connected;
  private volatile boolean closed;

  private GatewayFeed(InternalRoute route, Consumer<GatewayReport> reports) {
    this.route = route;
    this.reports = reports;
  }

  static GatewayFeed open(InternalRoute route, Consumer<GatewayReport> reports) {
    var feed = new GatewayFeed(route, reports);
    var thread = new Thread(feed::follow, "reports");
    thread.setDaemon(true);
    thread.start();
    return feed;
  }

  boolean connected() {
    return connected;
  }

  @Override
  public void close() {
    closed = true;
  }

  private void follow() {
    String lastFailure = "";
    while (!closed) {
      try {
        read();
      } catch (IOException | RuntimeException e) {
        if (!closed && !e.toString().equals(lastFailure)) {
          LOG.info("No reports from {}: {}", route, e.toString());
        }
        lastFailure = e.toString();
      }
      connected = false;
      try {
        Thread.sleep(REDIAL_MILLIS);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        return;
      }
    }
  }

  private void read() throws IOException {
    try (InputStream stream = route.open()) {
      connected = true;
      var line = new ByteArrayOutputStream();
      byte[] chunk = new byte[8192];
      for (int length = stream.read(chunk); length >= 0 && !closed; length = stream.read(chunk)) {
        int start = 0;
        for (int i = 0; i < length; i++) {
          if (chunk[i] == '\n') {
            line.write(chunk, start, i - start);
            reports.accept(ReportCodec.read(line.toByteArray()));
            line.reset();
            start = i + 1;
          }
        }
        line.write(chunk, start, length - start);
        if (line.size() > InternalRoute.MAX_MESSAGE_BYTES) {
          throw new IOException(
              "a report is longer than " + InternalRoute.MAX_MESSAGE_BYTES + " bytes");
        }
      }
    }
  }
}
