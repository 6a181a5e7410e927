package dev.sojourn.examples;

import java.util.concurrent.atomic.AtomicInteger;

/** Counts the requests that the pod holds, and sheds or dies when they are too many. */
final class Occupancy {
  private final AtomicInteger held = new AtomicInteger();
  private final int shedAbove;
  private final int shedStatus;
  private final int dieAt;
  private final Runnable death;

  Occupancy(Settings environment, Runnable death) {
    int most = SampleServer.MAX_CONNECTIONS;
    this.shedAbove = environment.number("SHED_ABOVE", 1, most, Integer.MAX_VALUE);
    this.shedStatus = environment.errorStatus("SHED_STATUS", 503);
    this.dieAt = environment.number("DIE_AT", 1, most, Integer.MAX_VALUE);
    this.death = death;
  }

  void enter() throws ErrorAnswer {
    int before = held.getAndUpdate(count -> count < shedAbove ? count + 1 : count);
    if (before >= shedAbove) {
      throw new ErrorAnswer(shedStatus, "this pod already holds " + before + " requests");
    }
    if (before + 1 >= dieAt) {
      death.run();
    }
  }

  void leave() {
    held.decrementAndGet();
  }
}
