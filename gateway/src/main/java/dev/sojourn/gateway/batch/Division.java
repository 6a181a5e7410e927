package dev.sojourn.gateway.batch;

import java.util.List;

/** What becomes of a pod's reply to a batch. */
public sealed interface Division {
  /** One body for each caller, in the batch's order. */
  record Answers(List<byte[]> bodies) implements Division {}

  /** Every caller gets this error. The reply itself is withheld, as it may quote others' rows. */
  record Failure(int status, String message) implements Division {}

  /** The reply may be due to one caller, or cannot be shared out: send the batch in halves. */
  record Bisect() implements Division {}
}
