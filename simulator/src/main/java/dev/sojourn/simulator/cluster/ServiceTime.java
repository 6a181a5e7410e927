package dev.sojourn.simulator.cluster;

import dev.sojourn.queueing.distribution.Distribution;
import java.util.List;
import java.util.random.RandomGenerator;

/** The seconds that a pod with nothing else to do takes for a request, or for a batch of them. */
public interface ServiceTime {
  double sample(int batchSize, RandomGenerator random);

  /** The mean for a request on its own. */
  double mean();

  /** Each request of a batch after the first adds {@code perFurtherRequest} seconds. */
  static ServiceTime linear(Distribution single, double perFurtherRequest) {
    return new ServiceTime() {
      @Override
      public double sample(int batchSize, RandomGenerator random) {
        return single.sample(random) + (batchSize - 1) * perFurtherRequest;
      }

      @Override
      public double mean() {
        return single.mean();
      }
    };
  }

  /** A distribution for each batch size, from 1 up to the largest that will be sent. */
  static ServiceTime bySize(List<Distribution> distributions) {
    return new ServiceTime() {
      @Override
      public double sample(int batchSize, RandomGenerator random) {
        return distributions.get(batchSize - 1).sample(random);
      }

      @Override
      public double mean() {
        return distributions.get(0).mean();
      }
    };
  }
}
