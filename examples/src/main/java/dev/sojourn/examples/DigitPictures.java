package dev.sojourn.examples;

import java.util.List;
import java.util.random.RandomGenerator;

/** Makes training data: the digits of a 5 × 7 dot matrix, faded, blurred by noise and speckled. */
final class DigitPictures {
  static final int PIXELS = 35;

  private static final List<String> FONT =
      List.of(
          ".###. #...# #..## #.#.# ##..# #...# .###.",
          "..#.. .##.. ..#.. ..#.. ..#.. ..#.. .###.",
          ".###. #...# ....# ...#. ..#.. .#... #####",
          "##### ...#. ..#.. ...#. ....# #...# .###.",
          "...#. ..##. .#.#. #..#. ##### ...#. ...#.",
          "##### #.... ####. ....# ....# #...# .###.",
          "..##. .#... #.... ####. #...# #...# .###.",
          "##### ....# ...#. ..#.. .#... .#... .#...",
          ".###. #...# #...# .###. #...# #...# .###.",
          ".###. #...# #...# .#### ....# ...#. .##..");

  private DigitPictures() {}

  /** Row by row, from about 0 (paper) to about 1 (ink). */
  static double[] draw(int digit, RandomGenerator random) {
    String dots = FONT.get(digit).replace(" ", "");
    double ink = random.nextDouble(0.6, 1);
    double[] pixels = new double[PIXELS];
    for (int i = 0; i < PIXELS; i++) {
      boolean flipped = random.nextDouble() < 0.03;
      pixels[i] = ((dots.charAt(i) == '#') != flipped ? ink : 0) + 0.15 * random.nextGaussian();
    }
    return pixels;
  }
}
