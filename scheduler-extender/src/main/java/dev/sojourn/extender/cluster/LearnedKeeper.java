package dev.sojourn.extender.cluster;

import dev.sojourn.extender.learning.Learned;
import dev.sojourn.extender.learning.Learner;
import org.jspecify.annotations.Nullable;

/**
 * Keeps what was learned across restarts. Nothing is saved until what is stored has been read, so a
 * bad start loses nothing. Every extender sees the same pods, so it matters not which saves last.
 */
public final class LearnedKeeper implements Runnable {
  private final Storage storage;
  private final Learner learner;
  private @Nullable Learned saved;

  public LearnedKeeper(Storage storage, Learner learner) {
    this.storage = storage;
    this.learner = learner;
  }

  @Override
  public void run() {
    if (saved == null) {
      storage.learned().ifPresent(learner::resume);
      saved = learner.snapshot();
    }
    Learned now = learner.snapshot();
    if (!now.equals(saved)) {
      storage.saveLearned(now);
      saved = now;
    }
  }
}
