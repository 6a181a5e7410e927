package dev.sojourn.queueing.bidding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Collections;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BidAdvisorTest {
  @ParameterizedTest
  @CsvSource({"0, 25", "0.5, 2.777778", "1, 1"})
  void onePreemptiveServer(double rank, double slowdown) {
    assertThat(new SlowdownCurve(0.8, 1).slowdown(rank)).isCloseTo(slowdown, within(1e-5));
  }

  @ParameterizedTest
  @CsvSource({"0.1, 2.624451", "0.25, 1.407864", "0.5, 1.044929"})
  void slowdownWhenMostBidLow(double bid, double slowdown) {
    var advisor = new BidAdvisor(new Bids(1, 2), new SlowdownCurve(0.64, 2.44));

    assertThat(advisor.slowdown(bid)).isCloseTo(slowdown, within(1e-5));
  }

  @ParameterizedTest
  @CsvSource({
    "0.8, 1, 1, 4, 0.375",
    "0.62, 2.27, 2, 1.5, 0.644293",
    "0.62, 2.27, 2, 3, 0.394109",
    "0.62, 2.26, 1, 10, 0",
    "0.62, 2.26, 1, 1, 1"
  })
  void bidForASlowdown(double scale, double shape, double alpha, double slowdown, double bid) {
    var advisor = new BidAdvisor(new Bids(alpha, 1), new SlowdownCurve(scale, shape));

    assertThat(advisor.bidFor(slowdown).orElseThrow()).isCloseTo(bid, within(1e-5));
  }

  @Test
  void noBidSpeedsAJobUp() {
    assertThat(new BidAdvisor(Bids.UNIFORM, new SlowdownCurve(0.62, 2.26)).bidFor(0.9)).isEmpty();
  }

  @Test
  void fitsTheBidsByTheirMoments() {
    Bids low = Bids.withMoments(1.0 / 3, 1.0 / 18).orElseThrow();
    Bids peaked = Bids.withMoments(0.3, 0.02).orElseThrow();

    assertThat(new double[] {low.alpha(), low.beta(), peaked.alpha(), peaked.beta()})
        .containsExactly(new double[] {1, 2, 2.85, 6.65}, within(1e-9));
    assertThat(Bids.withMoments(0.5, 0.25)).isEmpty();
  }

  @Test
  void gradient() {
    var curve = new SlowdownCurve(0.62, 2.26);

    assertThat(curve.gradient(0.25))
        .containsExactly(new double[] {3.373562, -0.601718}, within(1e-5));
    assertThat(curve.gradient(1)).containsExactly(0, 0);
  }

  @Test
  void oneStepOfTheFilter() {
    SlowdownFilter next = SlowdownFilter.INITIAL.update(0.2, 3, 0.25, 0.05);

    assertThat(new double[] {next.curve().scale(), next.curve().shape()})
        .containsExactly(new double[] {0.593064, 1.406550}, within(1e-5));
    assertThat(next.covariance().getRow(0))
        .containsExactly(new double[] {0.033175, 0.230276}, within(1e-5));
    assertThat(next.covariance().getEntry(1, 1)).isCloseTo(2.131270, within(1e-5));
  }

  @ParameterizedTest
  @CsvSource({"0, 4.727703", "0.5, 1.414189", "1, 1.149108"})
  void fourServersThatNeverPreempt(double rank, double slowdown) {
    assertThat(SlowdownCurve.withoutPreemption(4, 0.8, rank)).isCloseTo(slowdown, within(1e-5));
  }

  @Test
  void equalBidsRankInTheMiddle() {
    var advisor = BidAdvisor.learnedFrom(Collections.nCopies(1000, new FinishedJob(0.4, 2)));

    assertThat(advisor.bids().rank(0.4)).isCloseTo(0.5, within(0.01));
    assertThat(advisor.slowdown(0.4)).isCloseTo(2, withinPercentage(2));
    assertThat(advisor.slowdown(0.5)).isCloseTo(1, within(0.01));
  }
}
