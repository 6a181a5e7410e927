package dev.sojourn.gateway.http;

/** A task that is due later. */
public interface Alarm {
  Alarm NONE = () -> {};

  void cancel();
}
