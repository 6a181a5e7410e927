package dev.sojourn.gateway.http;

import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpHeadersFactory;
import io.netty.handler.codec.http.TooLongHttpHeaderException;

/** Headers of a limited number, as each takes far more memory than its few bytes on the wire. */
final class LimitedHeaders extends DefaultHttpHeaders {
  /** What a header takes in memory beyond its text. */
  static final int OVERHEAD_BYTES = 128;

  static final int MAX = 256;

  /** Leaves room for those that gateways add. */
  static final int MAX_IN_REQUEST = 200;

  static final HttpHeadersFactory FACTORY =
      new HttpHeadersFactory() {
        @Override
        public HttpHeaders newHeaders() {
          return new LimitedHeaders();
        }

        @Override
        public HttpHeaders newEmptyHeaders() {
          return new LimitedHeaders();
        }
      };

  @Override
  public HttpHeaders add(CharSequence name, Object value) {
    if (size() >= MAX) {
      throw new TooLongHttpHeaderException("more than " + MAX + " headers");
    }
    return super.add(name, value);
  }
}
