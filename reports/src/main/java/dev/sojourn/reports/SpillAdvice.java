package dev.sojourn.reports;

/**
 * What the mean-field model says of a function's zones.
 *
 * @param reserve a zone takes spilled requests only while it has more slots free than this
 * @param penalty how much longer a spilled request holds a slot: 0.5 for half as long again
 * @param load for each slot, were no request spilled
 * @param fragile whether at this load, with no reserve, a surge could congest the zones for good
 */
public record SpillAdvice(int reserve, double penalty, double load, boolean fragile) {}
