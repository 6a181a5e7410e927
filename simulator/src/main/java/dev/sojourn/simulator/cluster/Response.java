package dev.sojourn.simulator.cluster;

import dev.sojourn.queueing.distribution.Distribution;
import org.jspecify.annotations.Nullable;

/**
 * How a pod sends a good answer. The first byte of the body always comes when the work is done.
 *
 * @param headFirst whether the head is sent before the work, and not with the first byte
 * @param streamTime for an event stream, the seconds from its first byte to its last. They take no
 *     core and do not count against the SLO
 */
public record Response(boolean headFirst, @Nullable Distribution streamTime) {
  public static final Response WHOLE = new Response(false, null);
  public static final Response HEAD_FIRST = new Response(true, null);

  /** An event stream whose head is sent at once, as web frameworks do. */
  public static Response stream(Distribution streamTime) {
    return new Response(true, streamTime);
  }

  public boolean isStream() {
    return streamTime != null;
  }
}
