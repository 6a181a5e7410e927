package dev.sojourn.gateway.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sojourn.dispatch.GatewayReport;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** Sends each load report, as one line of JSON, to everyone who has asked with the token. */
final class ReportStream {
  private static final int MAX_READERS = 16;

  /** A reader that is this far behind is cut off, and so sees that data is missing. */
  private static final int MAX_BACKLOG_BYTES = 4 << 20;

  private static final ObjectMapper JSON = new ObjectMapper();

  private final Path tokenFile;
  private final Set<HttpServerRequest> readers = new LinkedHashSet<>();

  ReportStream(Path tokenFile) {
    this.tokenFile = tokenFile;
  }

  void open(HttpServerRequest request) {
    HttpServerResponse response = request.response();
    if (!isAuthorized(request)) {
      response
          .setStatusCode(401)
          .putHeader("WWW-Authenticate", "Bearer")
          .end("wrong or no token\n");
    } else if (readers.size() >= MAX_READERS) {
      response.setStatusCode(503).end("reports already have " + MAX_READERS + " readers\n");
    } else {
      readers.add(request);
      response
          .setChunked(true)
          .setWriteQueueMaxSize(MAX_BACKLOG_BYTES)
          .putHeader("Content-Type", "application/x-ndjson")
          .closeHandler(closed -> readers.remove(request))
          .writeHead();
    }
  }

  private boolean isAuthorized(HttpServerRequest request) {
    String token = TokenFile.read(tokenFile);
    String given = Objects.requireNonNullElse(request.getHeader("Authorization"), "");
    return !token.isEmpty()
        && MessageDigest.isEqual(("Bearer " + token).getBytes(UTF_8), given.getBytes(UTF_8));
  }

  void publish(GatewayReport report) {
    if (readers.isEmpty()) {
      return;
    }
    Buffer line = line(report);
    for (HttpServerRequest reader : List.copyOf(readers)) {
      if (reader.response().writeQueueFull()) {
        readers.remove(reader);
        reader.response().reset();
      } else {
        reader.response().write(line);
      }
    }
  }

  static Buffer line(GatewayReport report) {
    try {
      return Buffer.buffer(JSON.writeValueAsBytes(report)).appendString("\n");
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }
}
