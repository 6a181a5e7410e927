package dev.sojourn.operator.reports;

import dev.sojourn.reports.LoadReport;
import java.util.Map;

/**
 * About one second of all gateways' reports.
 *
 * @param start when the previous round ended, in seconds on the operator's steady clock
 * @param complete false if a gateway that may be carrying requests was not heard
 */
public record Round(double start, double end, boolean complete, Map<String, LoadReport> functions) {

  /** A function that no gateway mentioned was idle. */
  public LoadReport of(String functionKey) {
    LoadReport report = functions.get(functionKey);
    return report == null ? LoadReport.idle(end - start) : report;
  }
}
