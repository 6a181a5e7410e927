package dev.sojourn.benchmarks.replicas;

import dev.sojourn.queueing.replicas.ClusterChain;
import dev.sojourn.queueing.replicas.Provisioning;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.hipparchus.distribution.discrete.BinomialDistribution;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.QRDecomposition;
import org.hipparchus.linear.RealVector;

/** The peer: the whole transition matrix of the thesis, solved by the maths library. */
final class DenseChain {
  private DenseChain() {}

  static double meanReady(ClusterChain chain) {
    int max = chain.evaluator().maxReplicas();
    int states = max * max;
    double[][] balance = new double[states][states];
    for (int ready = 1; ready <= max; ready++) {
      double[] orders = orders(chain, ready);
      for (int ordered = 1; ordered <= max; ordered++) {
        double[] moves = moves(chain.provisioning(), ordered, ready, max);
        int from = (ready - 1) * max + ordered - 1;
        for (int to = 0; to < states; to++) {
          double chance = moves[to / max] * orders[to % max];
          // Subnormal numbers would slow the peer unfairly.
          balance[to][from] = (chance < 1e-18 ? 0 : chance) - (to == from ? 1 : 0);
        }
        balance[0][from] = 1;
      }
    }
    var total = new ArrayRealVector(states);
    total.setEntry(0, 1);
    RealVector law =
        new QRDecomposition(new Array2DRowRealMatrix(balance, false)).getSolver().solve(total);
    double mean = 0;
    for (int state = 0; state < states; state++) {
      mean += law.getEntry(state) * (Math.floorDiv(state, max) + 1);
    }
    return mean;
  }

  private static double[] orders(ClusterChain chain, int ready) {
    int max = chain.evaluator().maxReplicas();
    double mean = chain.metric().meanTotal().applyAsDouble(ready) / chain.evaluator().target();
    var normal = new NormalDistribution(mean, mean * chain.metric().noise());
    int least = (int) (ready / chain.evaluator().maxScaleDownRate());
    double[] law = new double[max];
    double below = 0;
    for (int order = 1; order <= max; order++) {
      double atMost = order == max ? 1 : normal.cumulativeProbability(order);
      law[Math.max(order, least) - 1] += atMost - below;
      below = atMost;
    }
    return law;
  }

  private static double[] moves(Provisioning provisioning, int ordered, int ready, int max) {
    int gap = ordered - ready;
    double time = gap > 0 ? provisioning.podStart() : provisioning.podStop();
    var finished =
        new BinomialDistribution(Math.abs(gap), -Math.expm1(-provisioning.interval() / time));
    double[] law = new double[max];
    for (int done = 0; done <= Math.abs(gap); done++) {
      law[ready - 1 + Integer.signum(gap) * done] = finished.probability(done);
    }
    return law;
  }
}
