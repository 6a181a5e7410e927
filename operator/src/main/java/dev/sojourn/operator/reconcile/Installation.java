package dev.sojourn.operator.reconcile;

import org.jspecify.annotations.Nullable;

/**
 * What the objects of all functions have in common.
 *
 * @param scheduler Sojourn's scheduler, or null if none is installed
 * @param addressType of pod addresses: IPv4 or IPv6
 */
public record Installation(@Nullable String scheduler, String addressType) {}
