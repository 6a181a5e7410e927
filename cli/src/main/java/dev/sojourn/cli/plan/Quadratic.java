package dev.sojourn.cli.plan;

import java.util.Arrays;
import java.util.List;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.QRDecomposition;

record Quadratic(double constant, double linear, double square) {
  /** By least squares; {@code x} needs three distinct values above zero. */
  static Quadratic fit(double[] x, double[] y) {
    double[] terms =
        leastSquares(Arrays.stream(x).mapToObj(at -> new double[] {1, at, at * at}).toList(), y);
    return new Quadratic(terms[0], terms[1], terms[2]);
  }

  static Quadratic fitThroughOrigin(double[] x, double[] y) {
    double[] terms =
        leastSquares(Arrays.stream(x).mapToObj(at -> new double[] {at, at * at}).toList(), y);
    return new Quadratic(0, terms[0], terms[1]);
  }

  double at(double x) {
    return constant + x * (linear + x * square);
  }

  private static double[] leastSquares(List<double[]> rows, double[] y) {
    return new QRDecomposition(MatrixUtils.createRealMatrix(rows.toArray(double[][]::new)))
        .getSolver()
        .solve(MatrixUtils.createRealVector(y))
        .toArray();
  }
}
