package dev.sojourn.gateway.http;

import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpResponse;
import java.util.List;

/** How a caller uses a response, as far as its head tells. */
public enum ResponseKind {
  /** It is of use once it is whole. */
  WHOLE,
  /** Server-sent events or lines of JSON, each of use as it comes. */
  EVENTS,
  /** One message or many; the head does not say. */
  GRPC,
  WEB_SOCKET;

  private static final List<String> EVENT_TYPES =
      List.of("text/event-stream", "application/x-ndjson", "application/ndjson");

  static ResponseKind of(HttpResponse head, boolean grpc) {
    if (grpc) {
      return GRPC;
    }
    if (head.status().code() == 101) {
      return WEB_SOCKET;
    }
    String type = head.headers().get(HttpHeaderNames.CONTENT_TYPE, "");
    for (int i = 0; i < EVENT_TYPES.size(); i++) {
      if (type.regionMatches(true, 0, EVENT_TYPES.get(i), 0, EVENT_TYPES.get(i).length())) {
        return EVENTS;
      }
    }
    return WHOLE;
  }
}
