package dev.sojourn.autoscaler.rollout;

import dev.sojourn.reports.Tally;
import java.util.Map;

/** What two templates have done with their requests over the same time, by request class. */
public record Comparison(Map<String, Tally> suspect, Map<String, Tally> control) {}
