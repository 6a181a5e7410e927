package dev.sojourn.examples;

/** Ends a request with an error status, and with the message as its body. */
final class ErrorAnswer extends Exception {
  private static final long serialVersionUID = 1;

  final int status;

  ErrorAnswer(int status, String message) {
    super(message, null, false, false);
    this.status = status;
  }
}
