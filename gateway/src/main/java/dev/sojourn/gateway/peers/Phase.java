package dev.sojourn.gateway.peers;

/** A gateway's life, which only ever moves forward. Later constants have the better claim. */
enum Phase {
  /** Is nobody's home yet. */
  JOINING,
  /** Is a home only where no member is left. */
  LEAVING,
  MEMBER
}
