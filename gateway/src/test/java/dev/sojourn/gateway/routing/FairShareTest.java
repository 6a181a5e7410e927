package dev.sojourn.gateway.routing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FairShareTest {
  private final Queue<Runnable> loop = new ArrayDeque<>();
  private final List<Integer> begun = new ArrayList<>();

  @Test
  void aQuietFunctionWaitsForOneTurnOfABusyOneAtMost() {
    var busy = new FairShare<Integer>(loop::add, begun::add);
    var quiet = new FairShare<Integer>(loop::add, begun::add);

    IntStream.range(0, 5000).forEach(busy::offer);
    quiet.offer(-1);
    loop.remove().run();
    quiet.offer(-2);
    busy.offer(5000);
    while (!loop.isEmpty()) {
      loop.remove().run();
    }

    assertThat(begun.indexOf(-1)).isEqualTo(FairShare.TURN);
    assertThat(begun.indexOf(-2)).isEqualTo(2 * FairShare.TURN + 1);
    assertThat(begun.stream().filter(request -> request >= 0).toList()).hasSize(5001).isSorted();
  }
}
