package dev.sojourn.dispatch.recording;

import dev.sojourn.reports.BatchLoad;

/** Fills {@link BatchLoad}. */
public final class BatchRecorder {
  private BatchLoad sums = BatchLoad.NONE;

  public void add(long requests, int rows, double seconds) {
    sums =
        sums.merge(
            new BatchLoad(1, requests, requests * requests, seconds, requests * seconds, rows, 0));
  }

  BatchLoad drain(int sizeLimit) {
    BatchLoad load = sums.merge(new BatchLoad(0, 0, 0, 0, 0, 0, sizeLimit));
    sums = BatchLoad.NONE;
    return load;
  }
}
