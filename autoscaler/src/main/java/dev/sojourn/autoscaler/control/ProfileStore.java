package dev.sojourn.autoscaler.control;

import dev.sojourn.autoscaler.Profile;
import dev.sojourn.autoscaler.forecast.RecurringPeaks;
import java.util.Optional;

/** The port through which the loop remembers what it has learned. No call may block. */
public interface ProfileStore {

  /** A profile, and the revision of the pod template that it belongs to. The peaks hold for any. */
  record Entry(Profile profile, String revision, RecurringPeaks peaks) {
    public Entry(Profile profile, String revision) {
      this(profile, revision, RecurringPeaks.NONE);
    }
  }

  /** Empty if nothing was saved, or if it cannot be read. */
  Optional<Entry> load();

  /** Is called with each decision once there is a profile. A store may write less often. */
  void save(Entry entry);
}
