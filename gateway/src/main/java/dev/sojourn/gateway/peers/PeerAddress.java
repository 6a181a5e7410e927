package dev.sojourn.gateway.peers;

/** Where a gateway takes calls from the others. The host is an IP address. */
public record PeerAddress(String name, String host, int port) {}
