package dev.sojourn.examples;

import java.util.random.RandomGenerator;

/** The sample's work: a picture of a randomly chosen Julia set. */
final class JuliaSet {
  private static final int MAX_ITERATIONS = 255;

  private JuliaSet() {}

  /** One byte of brightness for each pixel of a square, row by row. */
  static byte[] draw(int size, RandomGenerator random) {
    // Constants on this circle give the most varied sets.
    double angle = random.nextDouble(2 * Math.PI);
    double real = 0.7885 * Math.cos(angle);
    double imaginary = 0.7885 * Math.sin(angle);
    byte[] pixels = new byte[size * size];
    for (int row = 0; row < size; row++) {
      for (int column = 0; column < size; column++) {
        int steps = escapeTime(3.2 * column / size - 1.6, 3.2 * row / size - 1.6, real, imaginary);
        pixels[row * size + column] = (byte) (int) Math.sqrt(255.0 * steps);
      }
    }
    return pixels;
  }

  private static int escapeTime(double x, double y, double real, double imaginary) {
    int steps = 0;
    while (steps < MAX_ITERATIONS && x * x + y * y < 4) {
      double nextX = x * x - y * y + real;
      y = 2 * x * y + imaginary;
      x = nextX;
      steps++;
    }
    return steps;
  }
}
