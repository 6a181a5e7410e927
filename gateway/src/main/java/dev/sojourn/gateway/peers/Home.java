package dev.sojourn.gateway.peers;

/** Where a function's requests are queued and given to pods, as one gateway sees it. */
public sealed interface Home permits Home.Here, Home.Unsettled, Peer {
  Home HERE = new Here();
  Home UNSETTLED = new Unsettled();

  /** At this gateway. */
  record Here() implements Home {}

  /**
   * Nowhere just now: this gateway's claim awaits another's consent, which takes one round trip.
   */
  record Unsettled() implements Home {}
}
