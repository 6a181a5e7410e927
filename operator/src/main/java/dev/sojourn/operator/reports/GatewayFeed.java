package dev.sojourn.operator.reports;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import dev.sojourn.dispatch.GatewayReport;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads one gateway's stream of reports on a thread of its own, and dials again when it breaks. */
final class GatewayFeed implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(GatewayFeed.class);
  private static final ObjectReader JSON =
      new ObjectMapper()
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .readerFor(GatewayReport.class);
  private static final int MAX_LINE_BYTES = 32 << 20;
  private static final int SILENCE_MILLIS = 5000;
  private static final int REDIAL_MILLIS = 250;

  private final URI address;
  private final String token;
  private final Consumer<GatewayReport> reports;
  private volatile boolean connected;
  private volatile boolean closed;

  private GatewayFeed(URI address, String token, Consumer<GatewayReport> reports) {
    this.address = address;
    this.token = token;
    this.reports = reports;
  }

  static GatewayFeed open(URI address, String token, Consumer<GatewayReport> reports) {
    var feed = new GatewayFeed(address, token, reports);
    var thread = new Thread(feed::follow, "reports-" + address.getHost());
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
          LOG.info("No reports from {}: {}", address, e.toString());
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
    var connection = (HttpURLConnection) address.toURL().openConnection(Proxy.NO_PROXY);
    connection.setConnectTimeout(SILENCE_MILLIS);
    connection.setReadTimeout(SILENCE_MILLIS);
    connection.setInstanceFollowRedirects(false);
    connection.setRequestProperty("Authorization", "Bearer " + token);
    try {
      InputStream stream = new BufferedInputStream(connection.getInputStream());
      connected = true;
      var line = new ByteArrayOutputStream();
      for (int next = stream.read(); next >= 0 && !closed; next = stream.read()) {
        if (next == '\n') {
          reports.accept(JSON.readValue(line.toByteArray()));
          line.reset();
        } else if (line.size() < MAX_LINE_BYTES) {
          line.write(next);
        } else {
          throw new IOException("a report is longer than " + MAX_LINE_BYTES + " bytes");
        }
      }
    } finally {
      connection.disconnect();
    }
  }
}
