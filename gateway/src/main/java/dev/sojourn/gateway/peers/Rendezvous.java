package dev.sojourn.gateway.peers;

import static java.nio.charset.StandardCharsets.UTF_8;

/** Highest-random-weight hashing: a gateway that comes or goes moves only its own functions. */
final class Rendezvous {
  private Rendezvous() {}

  /** Gateways of different versions run side by side, so this must never change. */
  static long weight(String gateway, String function) {
    // FNV-1a, then the finaliser of SplitMix64, as names differ only in their last characters.
    long hash = 0xcbf29ce484222325L;
    for (byte b : (gateway + "\n" + function).getBytes(UTF_8)) {
      hash = (hash ^ (b & 0xff)) * 0x100000001b3L;
    }
    hash = (hash ^ (hash >>> 30)) * 0xbf58476d1ce4e5b9L;
    hash = (hash ^ (hash >>> 27)) * 0x94d049bb133111ebL;
    return hash ^ (hash >>> 31);
  }
}
