package dev.sojourn.autoscaler.control;

import dev.sojourn.autoscaler.Words;
import dev.sojourn.reports.PodHealth;

/** A pod that has stayed bad, with its health as the gateways last reported it. */
public record Replacement(String pod, PodHealth health) {

  /** Why and for how long, such as "it has not answered for 45 s". */
  public String reason() {
    PodHealth.Fault fault = health.fault();
    if (fault == null) {
      return "it has been an outlier";
    }
    String symptom =
        switch (fault) {
          case FAILING -> "it has been answering with errors";
          case HUNG -> "it has not answered";
          case SLOW -> "it has been far slower than the other pods";
        };
    return symptom + " for " + Words.duration(Math.rint(health.faultSeconds()));
  }
}
