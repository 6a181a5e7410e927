package dev.sojourn.queueing.bidding;

import org.hipparchus.filtering.kalman.Measurement;
import org.hipparchus.filtering.kalman.ProcessEstimate;
import org.hipparchus.filtering.kalman.extended.ExtendedKalmanFilter;
import org.hipparchus.filtering.kalman.extended.NonLinearEvolution;
import org.hipparchus.filtering.kalman.extended.NonLinearProcess;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.QRDecomposer;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

/** The state of the extended Kalman filter that tracks a slowdown curve's two parameters. */
record SlowdownFilter(SlowdownCurve curve, RealMatrix covariance) {
  static final SlowdownFilter INITIAL =
      new SlowdownFilter(
          new SlowdownCurve(0.5, 1.5),
          MatrixUtils.createRealDiagonalMatrix(new double[] {0.25, 2.25}));

  /**
   * One step, on a mean slowdown seen at a rank.
   *
   * @param drift the variance that the parameters gain, as a share of their first values squared
   */
  SlowdownFilter update(double rank, double slowdown, double variance, double drift) {
    RealVector state = MatrixUtils.createRealVector(new double[] {curve.scale(), curve.shape()});
    var filter =
        new ExtendedKalmanFilter<>(
            new QRDecomposer(0),
            new RandomWalk(curve, rank, drift),
            new ProcessEstimate(0, state, covariance));
    ProcessEstimate next = filter.estimationStep(new MeanSlowdown(slowdown, variance));
    return new SlowdownFilter(
        new SlowdownCurve(
            Math.max(0.001, Math.min(0.99, next.getState().getEntry(0))),
            Math.max(0.05, Math.min(20, next.getState().getEntry(1)))),
        next.getCovariance());
  }

  private record MeanSlowdown(double slowdown, double variance) implements Measurement {
    @Override
    public double getTime() {
      return 0;
    }

    @Override
    public RealVector getValue() {
      return MatrixUtils.createRealVector(new double[] {slowdown});
    }

    @Override
    public RealMatrix getCovariance() {
      return MatrixUtils.createRealDiagonalMatrix(new double[] {variance});
    }
  }

  private record RandomWalk(SlowdownCurve curve, double rank, double drift)
      implements NonLinearProcess<MeanSlowdown> {
    @Override
    public NonLinearEvolution getEvolution(double time, RealVector state, MeanSlowdown seen) {
      return new NonLinearEvolution(
          time,
          state,
          MatrixUtils.createRealIdentityMatrix(2),
          INITIAL.covariance.scalarMultiply(drift),
          MatrixUtils.createRowRealMatrix(curve.gradient(rank)));
    }

    @Override
    public RealVector getInnovation(MeanSlowdown seen, NonLinearEvolution step, RealMatrix spread) {
      return seen.getValue().mapSubtract(curve.slowdown(rank));
    }
  }
}
