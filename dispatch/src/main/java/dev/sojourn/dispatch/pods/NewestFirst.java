package dev.sojourn.dispatch.pods;

import java.util.Comparator;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The pod added last, as AWS Lambda chooses (Mahmoudi's thesis, chapter 3). */
final class NewestFirst<P> implements PodChoice<P> {
  private final NavigableSet<Pod<P>> pods =
      new TreeSet<>(Comparator.comparingLong(pod -> pod.serial));

  @Override
  public void offer(Pod<P> pod) {
    pods.add(pod);
  }

  @Override
  public void withdraw(Pod<P> pod) {
    pods.remove(pod);
  }

  @Override
  public @Nullable Pod<P> best() {
    return pods.isEmpty() ? null : pods.last();
  }
}
