package dev.sojourn.benchmarks.leases;

import dev.sojourn.benchmarks.Markdown;
import dev.sojourn.dispatch.limits.RateLimiter;
import dev.sojourn.dispatch.limits.TokenBucket;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.function.BiPredicate;
import java.util.stream.Stream;

/**
 * Simulates the most load that one queue carries, and that the same slots carry in equal parts. No
 * part passes anything on, so this is the most that leases can lose.
 */
public final class LeasesBenchmark {
  private static final int REQUESTS = 200_000;
  private static final List<Integer> SIZES = List.of(1, 2, 4, 8, 16, 32);

  private LeasesBenchmark() {}

  public static void main(String[] args) {
    System.out.println(
        Markdown.header(
            Stream.concat(
                    Stream.of("Slots or tokens for each gateway", "Gateways"),
                    SIZES.stream().map(String::valueOf))
                .toArray(String[]::new)));
    printLoss(
        "Slots; 95% within 4 times the mean work",
        (slots, load) -> lateShare(slots, load, 4) <= 0.05);
    printLoss(
        "Slots; 95% within 10 times the mean work",
        (slots, load) -> lateShare(slots, load, 10) <= 0.05);
    printLoss("Tokens; 1% refused", (burst, load) -> refusedShare(burst, load) <= 0.01);
  }

  /** The test is given a size, and a load as a share of what that size could carry at best. */
  private static void printLoss(String name, BiPredicate<Integer, Double> copes) {
    for (int gateways : List.of(2, 4)) {
      var cells = new ArrayList<>(List.of(name, Integer.toString(gateways)));
      for (int size : SIZES) {
        cells.add(
            Markdown.cell(
                "%.0f%%", 100 * (1 - mostLoad(size, copes) / mostLoad(gateways * size, copes))));
      }
      System.out.println(Markdown.row(cells));
    }
  }

  private static double mostLoad(int size, BiPredicate<Integer, Double> copes) {
    double low = 0;
    double high = 1;
    for (int step = 0; step < 10; step++) {
      double middle = (low + high) / 2;
      if (copes.test(size, middle)) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Poisson arrivals and exponential work with a mean of 1, served oldest first. */
  private static double lateShare(int slots, double load, double slo) {
    var random = new SplittableRandom(1);
    var freeAt = new PriorityQueue<>(Collections.nCopies(slots, 0.0));
    double now = 0;
    int late = 0;
    for (int i = 0; i < REQUESTS; i++) {
      now += random.nextExponential() / (load * slots);
      double end = Math.max(now, freeAt.remove()) + random.nextExponential();
      freeAt.add(end);
      late += end - now > slo ? 1 : 0;
    }
    return (double) late / REQUESTS;
  }

  private static double refusedShare(int burst, double load) {
    var random = new SplittableRandom(1);
    var limiter = new RateLimiter();
    limiter.configure(List.of(new TokenBucket(1, burst)), 0);
    double now = 0;
    int refused = 0;
    for (int i = 0; i < REQUESTS; i++) {
      now += random.nextExponential() / load;
      refused += limiter.tryPass(now) ? 0 : 1;
    }
    return (double) refused / REQUESTS;
  }
}
