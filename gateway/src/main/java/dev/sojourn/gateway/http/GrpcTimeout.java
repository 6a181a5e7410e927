package dev.sojourn.gateway.http;

import io.netty.handler.codec.http.HttpHeaders;
import io.netty.util.AsciiString;

/** The header {@code grpc-timeout}: at most eight digits and a unit (gRPC's PROTOCOL-HTTP2.md). */
final class GrpcTimeout {
  private static final AsciiString HEADER = AsciiString.cached("grpc-timeout");
  private static final String UNITS = "numSMH";
  private static final double[] UNIT_SECONDS = {1e-9, 1e-6, 1e-3, 1, 60, 3600};
  private static final int MAX_DIGITS = 8;
  private static final long MAX_COUNT = 99_999_999;

  private GrpcTimeout() {}

  /** In seconds. Infinite if there is none, or if it is malformed, which is left to the server. */
  static double read(HttpHeaders headers) {
    String text = headers.get(HEADER, "");
    int digits = text.length() - 1;
    int unit = digits < 1 || digits > MAX_DIGITS ? -1 : UNITS.indexOf(text.charAt(digits));
    for (int i = 0; i < digits && unit >= 0; i++) {
      if (text.charAt(i) < '0' || text.charAt(i) > '9') {
        unit = -1;
      }
    }
    return unit < 0
        ? Double.POSITIVE_INFINITY
        : Integer.parseInt(text, 0, digits, 10) * UNIT_SECONDS[unit];
  }

  /** Writes it in the finest unit that fits. It must be positive, so the least is a nanosecond. */
  static void write(HttpHeaders headers, double seconds) {
    int unit = 0;
    while (unit < UNITS.length() - 1 && seconds / UNIT_SECONDS[unit] > MAX_COUNT) {
      unit++;
    }
    long count = Math.max(1, Math.min(MAX_COUNT, (long) (seconds / UNIT_SECONDS[unit])));
    headers.set(HEADER, Long.toString(count) + UNITS.charAt(unit));
  }
}
