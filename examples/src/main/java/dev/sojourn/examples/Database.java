package dev.sojourn.examples;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;

/**
 * A backend that all pods share, and which is queried with a GET. Another sample with {@code
 * WORK_SLOTS} can play it.
 */
final class Database {
  private static final int TIMEOUT_MILLIS = 60_000;

  private final URI url;

  Database(String url) {
    if (!url.matches("http://[\\w.-]+(:\\d{1,5})?(/[\\w./?&=:,-]*)?")) {
      throw new IllegalArgumentException(
          "SHARED_DATABASE: '" + url + "' is not a URL such as http://database:8080/");
    }
    this.url = URI.create(url);
  }

  /** HttpURLConnection needs no threads of its own, and so keeps the process small. */
  void query() throws ErrorAnswer {
    try {
      var connection = (HttpURLConnection) url.toURL().openConnection(Proxy.NO_PROXY);
      connection.setConnectTimeout(TIMEOUT_MILLIS);
      connection.setReadTimeout(TIMEOUT_MILLIS);
      try (InputStream rows = connection.getInputStream()) {
        rows.transferTo(OutputStream.nullOutputStream());
      }
    } catch (IOException e) {
      throw new ErrorAnswer(500, "the database failed: " + e.getMessage());
    }
  }
}
