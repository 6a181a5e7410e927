package dev.sojourn.dispatch.lease;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a gateway knows of the others, as far as one function goes.
 *
 * @param home the name of the function's home, which may be this gateway; null while that is
 *     unsettled
 * @param confirmedAt when this gateway sent the last call that the home answered
 * @param notes by live gateway; those with nothing to say are left out
 */
public record PeerView(@Nullable String home, double confirmedAt, Map<String, LeaseNote> notes) {}
