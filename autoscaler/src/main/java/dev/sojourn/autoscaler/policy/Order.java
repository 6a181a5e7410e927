package dev.sojourn.autoscaler.policy;

import dev.sojourn.autoscaler.Prediction;
import org.jspecify.annotations.Nullable;

/** What a policy asks for, before the user's bounds apply. The reason is a clause with no stop. */
public record Order(int replicas, String reason, @Nullable Prediction prediction) {
  public Order(int replicas, String reason) {
    this(replicas, reason, null);
  }

  Order with(@Nullable Prediction expected) {
    return new Order(replicas, reason, expected);
  }

  /** At least {@code count} pods, with the cause added to the reason if that changes anything. */
  public Order raisedTo(int count, String cause) {
    return count > replicas ? changedTo(count, count + " " + cause) : this;
  }

  /** At most {@code count} pods, with the cause added to the reason if that changes anything. */
  Order loweredTo(int count, String cause) {
    return count < replicas ? changedTo(count, "only " + count + " " + cause) : this;
  }

  /** The same order at another count, with the cause added to its reason. */
  public Order changedTo(int count, String cause) {
    return new Order(count, reason + "; " + cause, prediction);
  }
}
