package dev.sojourn.operator.reconcile;

import dev.sojourn.reports.SpillAdvice;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Tells whether only the reserve keeps a function's zones from congesting each other. */
final class SpillCondition {
  static final String TYPE = "SpillOverFragile";

  private SpillCondition() {}

  static void add(Conditions conditions, @Nullable SpillAdvice advice) {
    if (advice == null) {
      conditions.add(
          TYPE,
          "Unknown",
          "NotMeasured",
          "It takes steady requests, and pods in two zones, to tell.");
      return;
    }
    String figures =
        String.format(
            Locale.ROOT,
            "The load is %.2f, a spilled request counts as %.1f local ones, and the reserve in each zone is %d.",
            advice.load(),
            1 + advice.penalty(),
            advice.reserve());
    if (advice.fragile()) {
      conditions.add(
          TYPE,
          "True",
          "Bistable",
          "Without the reserve, a surge could congest the zones for good. " + figures);
    } else {
      conditions.add(TYPE, "False", "OneEquilibrium", figures);
    }
  }
}
