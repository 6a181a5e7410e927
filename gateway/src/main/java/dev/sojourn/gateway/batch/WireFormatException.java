package dev.sojourn.gateway.batch;

/** A body is not what its protocol describes. The message holds no part of the body. */
final class WireFormatException extends Exception {
  private static final long serialVersionUID = 1;

  WireFormatException(String message) {
    super(message, null, false, false);
  }
}
