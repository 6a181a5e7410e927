package dev.sojourn.operator.reconcile;

import org.jspecify.annotations.Nullable;

/**
 * What the objects of all functions have in common.
 *
 * @param namespace where the gateways run
 * @param scheduler Sojourn's scheduler, or null if none is installed
 * @param addressType of pod addresses: IPv4 or IPv6
 * @param networkPolicies whether the gateways' ports are closed until the operator opens them
 */
public record Installation(
    String namespace, @Nullable String scheduler, String addressType, boolean networkPolicies) {}
