package dev.sojourn.dispatch.limits;

/**
 * Where a function stands against the rate limit that binds it most.
 *
 * @param remaining requests that would pass now
 * @param retryAfter seconds until one more request would pass every bucket; 0 if it would now
 */
public record Allowance(TokenBucket bucket, int remaining, double retryAfter) {}
