package dev.sojourn.dispatch.pods;

/**
 * How a function's pods are filled.
 *
 * @param limit the requests that a pod may work on
 * @param streamSlots further slots, for streams only
 * @param newestFirst whether the newest pod is filled first, and not the least loaded
 * @param byZone whether a request stays in its zone until that is full
 */
public record PodRules(
    int limit, int streamSlots, boolean newestFirst, boolean byZone, Split split) {}
