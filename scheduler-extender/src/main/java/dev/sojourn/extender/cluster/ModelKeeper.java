package dev.sojourn.extender.cluster;

import dev.sojourn.extender.serving.CurrentModel;
import org.jspecify.annotations.Nullable;

/**
 * Follows the stored model, and keeps a copy of the last good one for an extender that starts while
 * the stored one is damaged. The copy is read and written by {@link #run}, which can be tried
 * again.
 */
public final class ModelKeeper implements Runnable {
  private final Storage storage;
  private final CurrentModel model;

  /** The file in use: empty for the shipped model, and null until that is known. */
  private volatile @Nullable String good;

  private volatile boolean refused;
  private @Nullable String copied;

  public ModelKeeper(Storage storage, CurrentModel model) {
    this.storage = storage;
    this.model = model;
  }

  public void watch() {
    storage.watchModel(this::changed);
  }

  /** Null if the stored model was deleted. */
  synchronized void changed(@Nullable String file) {
    if (model.offer(file)) {
      good = file == null ? "" : file;
    } else {
      refused = true;
    }
  }

  @Override
  public void run() {
    String file = good;
    if (file == null && refused) {
      restore(storage.lastGoodModel());
    } else if (file != null && !file.equals(copied)) {
      storage.saveLastGoodModel(file);
      copied = file;
    }
  }

  private synchronized void restore(String copy) {
    // A good file may have come while the copy was read.
    if (good == null) {
      good = !copy.isEmpty() && model.offer(copy) ? copy : "";
      copied = good;
    }
  }
}
