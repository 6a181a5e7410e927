package dev.sojourn.gateway.cluster;

import dev.sojourn.reports.GatewayReport;
import dev.sojourn.reports.ReportCodec;
import dev.sojourn.runtime.SharedToken;
import dev.sojourn.runtime.TokenFile;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import java.net.InetAddress;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Sends each load report, as one line of JSON, to everyone who has asked with the token. */
final class ReportStream {
  private static final int MAX_READERS = 16;

  /** A reader that is this far behind is cut off, and so sees that data is missing. */
  private static final int MAX_BACKLOG_BYTES = 4 << 20;

  private final TokenFile token;
  private final InetAddress own;
  private final Set<HttpServerRequest> readers = new LinkedHashSet<>();

  ReportStream(TokenFile token, InetAddress own) {
    this.own = own;
    this.token = token;
  }

  void open(HttpServerRequest request) {
    HttpServerResponse response = request.response();
    Optional<String> proof = token.admit(request.getHeader("Authorization"), own);
    if (proof.isEmpty()) {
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
          .putHeader(SharedToken.PROOF_HEADER, proof.get())
          .closeHandler(closed -> readers.remove(request))
          .writeHead();
    }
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
    return Buffer.buffer(ReportCodec.write(report)).appendString("\n");
  }
}
