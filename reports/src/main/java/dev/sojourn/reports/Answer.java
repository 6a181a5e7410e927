package dev.sojourn.reports;

/** What a pod's status says of a request, in HTTP or gRPC. */
public enum Answer {
  OK,
  CALLER_ERROR,
  /** Either the pod sheds load or the caller is over a quota. Only the pod's load can tell. */
  TOO_MANY_REQUESTS,
  UNAVAILABLE,
  ERROR;

  public static Answer ofHttp(int status) {
    if (status < 400) {
      return OK;
    }
    if (status < 500) {
      return status == 429 ? TOO_MANY_REQUESTS : CALLER_ERROR;
    }
    return status == 503 ? UNAVAILABLE : ERROR;
  }

  /** A code is a caller's error if google.rpc.Code maps it to a 4xx status. */
  public static Answer ofGrpc(int code) {
    return switch (code) {
      case 0 -> OK;
      case 1, 3, 5, 6, 7, 9, 10, 11, 16 -> CALLER_ERROR;
      case 8 -> TOO_MANY_REQUESTS;
      case 14 -> UNAVAILABLE;
      default -> ERROR;
    };
  }
}
