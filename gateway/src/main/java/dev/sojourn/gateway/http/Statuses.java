package dev.sojourn.gateway.http;

import dev.sojourn.reports.Answer;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.util.AsciiString;

/** Reads what a pod's status says of a request. */
public final class Statuses {
  private static final AsciiString GRPC_STATUS = AsciiString.cached("grpc-status");

  /** What gRPC's clients take a missing or malformed status for. */
  private static final int GRPC_UNKNOWN = 2;

  private Statuses() {}

  public static Answer ofHttp(HttpResponse head) {
    return unlessQuota(Answer.ofHttp(head.status().code()), head.headers());
  }

  /** A gRPC call that has a body is good until its trailers say otherwise. */
  static Answer ofGrpcHead(HttpResponse head) {
    return head.headers().contains(GRPC_STATUS) ? ofGrpcTrailers(head.headers()) : ofHttp(head);
  }

  /** Whether the head leaves a gRPC call's status to the trailers. */
  static boolean awaitsGrpcTrailers(HttpResponse head) {
    return head.status().code() == 200 && !head.headers().contains(GRPC_STATUS);
  }

  static Answer ofGrpcTrailers(HttpHeaders trailers) {
    return unlessQuota(Answer.ofGrpc(trailers.getInt(GRPC_STATUS, GRPC_UNKNOWN)), trailers);
  }

  /** A pod that names a rate limit is telling one caller of its quota, and not shedding load. */
  private static Answer unlessQuota(Answer answer, HttpHeaders headers) {
    boolean quota =
        answer == Answer.TOO_MANY_REQUESTS
            && headers.names().stream().anyMatch(Statuses::namesRateLimit);
    return quota ? Answer.CALLER_ERROR : answer;
  }

  private static boolean namesRateLimit(String header) {
    int start = header.regionMatches(true, 0, "x-", 0, 2) ? 2 : 0;
    return header.regionMatches(true, start, "ratelimit", 0, "ratelimit".length());
  }
}
