package dev.sojourn.examples;

import java.util.Arrays;
import java.util.random.RandomGenerator;

/** A network with one hidden layer that reads a digit, trained by stochastic gradient descent. */
final class DigitNetwork {
  private static final int HIDDEN = 32;
  private static final int DIGITS = 10;
  private static final int EXAMPLES = 10_000;
  private static final double LEARNING_RATE = 0.03;

  // Each unit's last weight is its bias.
  private final double[][] hiddenWeights;
  private final double[][] outputWeights;

  /** Trains a new network, which takes a fraction of a second. */
  DigitNetwork(RandomGenerator random) {
    hiddenWeights = randomLayer(HIDDEN, DigitPictures.PIXELS, random);
    outputWeights = randomLayer(DIGITS, HIDDEN, random);
    for (int i = 0; i < EXAMPLES; i++) {
      int digit = random.nextInt(DIGITS);
      learn(DigitPictures.draw(digit, random), digit, LEARNING_RATE * (EXAMPLES - i) / EXAMPLES);
    }
  }

  /** The probability of each digit. */
  double[] predict(double[] pixels) {
    return output(hidden(pixels));
  }

  private double[] hidden(double[] pixels) {
    return Arrays.stream(apply(hiddenWeights, pixels)).map(sum -> Math.max(0, sum)).toArray();
  }

  private double[] output(double[] hidden) {
    double[] scores = apply(outputWeights, hidden);
    double highest = Arrays.stream(scores).max().orElseThrow();
    double[] odds = Arrays.stream(scores).map(score -> Math.exp(score - highest)).toArray();
    double total = Arrays.stream(odds).sum();
    return Arrays.stream(odds).map(each -> each / total).toArray();
  }

  private void learn(double[] pixels, int digit, double rate) {
    double[] hidden = hidden(pixels);
    double[] error = output(hidden);
    error[digit]--;
    double[] hiddenError = new double[HIDDEN];
    for (int unit = 0; unit < HIDDEN; unit++) {
      for (int output = 0; hidden[unit] > 0 && output < DIGITS; output++) {
        hiddenError[unit] += error[output] * outputWeights[output][unit];
      }
    }
    descend(outputWeights, hidden, error, rate);
    descend(hiddenWeights, pixels, hiddenError, rate);
  }

  private static double[] apply(double[][] weights, double[] input) {
    double[] sums = new double[weights.length];
    for (int unit = 0; unit < weights.length; unit++) {
      sums[unit] = weights[unit][input.length];
      for (int i = 0; i < input.length; i++) {
        sums[unit] += weights[unit][i] * input[i];
      }
    }
    return sums;
  }

  private static void descend(double[][] weights, double[] input, double[] error, double rate) {
    for (int unit = 0; unit < weights.length; unit++) {
      weights[unit][input.length] -= rate * error[unit];
      for (int i = 0; i < input.length; i++) {
        weights[unit][i] -= rate * error[unit] * input[i];
      }
    }
  }

  private static double[][] randomLayer(int units, int inputs, RandomGenerator random) {
    double[][] weights = new double[units][inputs + 1];
    for (double[] unit : weights) {
      Arrays.setAll(unit, i -> random.nextGaussian() / Math.sqrt(inputs));
    }
    return weights;
  }
}
