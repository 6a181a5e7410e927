package dev.sojourn.gateway.peers;

import dev.sojourn.runtime.SharedToken;
import io.netty.util.AsciiString;
import org.jspecify.annotations.Nullable;

/**
 * What a gateway adds to a request that it passes to another.
 *
 * @param hops how many gateways have passed it on
 * @param zone that of the gateway that it entered at; empty if not known
 */
public record Relayed(String function, int hops, String zone) {
  public static final AsciiString HEADER = AsciiString.cached("sojourn-relay");

  /** Marks a call that carries a {@link PeerState}. */
  static final Relayed STATE = new Relayed("", 0, "");

  String toHeader(String credential) {
    return credential + " " + hops + " " + function + " " + zone;
  }

  /** Null unless the header is well formed and has the credential. */
  static @Nullable Relayed parse(@Nullable String header, String credential) {
    int hopsAt = credential.length() + 1;
    if (header == null
        || header.length() <= hopsAt
        || !SharedToken.same(credential, header.substring(0, hopsAt - 1))) {
      return null;
    }
    int hops = Character.digit(header.charAt(hopsAt), 10);
    String[] words = header.substring(hopsAt + 1).strip().split(" ", -1);
    return hops < 0 ? null : new Relayed(words[0], hops, words.length > 1 ? words[1] : "");
  }
}
