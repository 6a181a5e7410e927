package dev.sojourn.queueing.spillover;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpillOverTest {
  private static final SpillOver FIFTY = new SpillOver(50, 0.5, 20, 0);

  private static void check(Equilibrium found, double busy, boolean stable, double rejection) {
    assertThat(found.busy()).isCloseTo(busy, within(1e-4));
    assertThat(found.stable()).isEqualTo(stable);
    assertThat(found.rejection()).isCloseTo(rejection, within(1e-4));
  }

  @ParameterizedTest
  @CsvSource({
    "0.5, 2, 0.596072, 0.724840",
    "0.6, 1000000, 0.857143, 0.857143",
    "0.8, 1000000, 1, 1.666667"
  })
  void singleServersWithQueues(double load, int peers, double busy, double requests) {
    var server = SpillOverLimits.singleServer(load, 0.5, peers);

    assertThat(server.busy()).isCloseTo(busy, within(1e-4));
    assertThat(server.meanRequests()).isCloseTo(requests, within(1e-4));
  }

  @Test
  void theFluidLimitIsBistable() {
    List<Equilibrium> found = SpillOverLimits.fluidEquilibria(0.8, 0.5);

    assertThat(found).hasSize(3);
    check(found.get(0), 0, true, 0);
    check(found.get(1), 0.5, false, 0);
    check(found.get(2), 1, true, 1.0 / 6);
    assertThat(SpillOverLimits.fluidBistableRange(0.5)).isEqualTo(new LoadRange(2.0 / 3, 1));
  }

  @Test
  void sharingHasACalmAndACongestedState() {
    List<Equilibrium> found = FIFTY.equilibria(0.8);

    assertThat(found).hasSize(3);
    check(found.get(0), 0.02912, true, 0);
    check(found.get(1), 0.43939, false, 0);
    check(found.get(2), 0.91011, true, 0.13835);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "no sharing is Erlang's loss system, 0.8, 0, 0, 0.01869, 0.01869",
    "a reserve removes the congested state, 0.8, 20, 3, 0.02576, 0",
    "a high load is always congested, 0.9, 20, 0, 0.93398, 0.23830",
    "a reserve relieves a high load, 0.9, 20, 5, 0.12162, 0.01247"
  })
  void oneEquilibrium(
      String name, double load, int peers, int reserve, double busy, double rejection) {
    assertThat(new SpillOver(50, 0.5, peers, reserve).equilibria(load))
        .as(name)
        .singleElement()
        .satisfies(found -> check(found, busy, true, rejection));
  }

  @ParameterizedTest
  @CsvSource({"20, 0.7176, 0.8544", "1000000, 0.6667, 0.8544"})
  void bistableLoads(int peers, double from, double to) {
    LoadRange range = new SpillOver(50, 0.5, peers, 0).bistableRange().orElseThrow();

    assertThat(range.from()).isCloseTo(from, within(0.0005));
    assertThat(range.to()).isCloseTo(to, within(0.0005));
  }

  @Test
  void twoPeersAreNeverBistable() {
    assertThat(new SpillOver(50, 0.5, 2, 0).bistableRange()).isEmpty();
  }

  @Property(seed = "1", tries = 25)
  void theRecommendedReserveLeavesOneEquilibrium(
      @ForAll @IntRange(min = 1, max = 500) int slots,
      @ForAll @DoubleRange(max = 2) double penalty,
      @ForAll @IntRange(max = 50) int peers,
      @ForAll @DoubleRange(min = 0.3, max = 1.2) double load) {
    var model = new SpillOver(slots, penalty, peers, 0);

    assertThat(model.withReserve(model.recommendedReserve(load)).equilibria(load)).hasSize(1);
  }
}
