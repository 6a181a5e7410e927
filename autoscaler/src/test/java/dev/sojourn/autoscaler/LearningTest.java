package dev.sojourn.autoscaler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sojourn.autoscaler.control.Autoscaler;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.junit.jupiter.api.Test;

class LearningTest {
  private static final ScalingSettings SETTINGS =
      ScalingSettings.forSlo(1, 0.95).withConcurrency(1);

  private final Host host = new Host(SETTINGS);

  @Test
  void noticesWithinSecondsThatAFunctionGotSlowerOrFaster() {
    assertThat(host.run(40, 120).replicas()).isBetween(5, 6);
    assertThat(serviceTime()).isCloseTo(0.1, within(0.002));

    host.serviceTime = 0.3;
    host.run(40, 10);
    assertThat(serviceTime()).isCloseTo(0.3, within(0.02));
    Decision slower = host.run(40, 90);
    // The work alone fills twelve.
    assertThat(slower.replicas()).isBetween(13, 18);
    assertThat(slower.compliance().met()).isTrue();

    host.serviceTime = 0.05;
    assertThat(host.run(40, 20).replicas()).isBetween(3, 5);
    assertThat(serviceTime()).isCloseTo(0.05, within(0.005));
  }

  @Test
  void aNewTemplateKeepsTheOldProfileOnlyUntilItHasItsOwn() {
    host.run(20, 120);
    host.run(0, 2);
    host.autoscaler.observePodStart(2);
    host.autoscaler.observePodStart(2);

    host.autoscaler.templateChanged();
    // Too small a change to be noticed without being told.
    host.serviceTime = 0.11;

    assertThat(serviceTime()).isCloseTo(0.1, within(0.001));
    host.autoscaler.observePodStart(16);
    host.run(20, 2);
    assertThat(serviceTime()).isCloseTo(0.11, within(0.001));
    assertThat(host.autoscaler.profile().orElseThrow().podStart()).isCloseTo(9, within(1.0));
  }

  @Test
  void aRestartKeepsTheProfileAndThePods() {
    int pods = host.run(60, 120).replicas();
    Profile stored = host.autoscaler.profile().orElseThrow();

    host.autoscaler = new Autoscaler(SETTINGS, stored, host.now);

    assertThat(host.autoscaler.profile()).contains(stored);
    assertThat(host.decide().replicas()).isEqualTo(pods);
    assertThat(host.run(20, 1).prediction()).isNotNull();
    assertThat(host.run(20, 5).replicas()).isEqualTo(pods);
    assertThat(host.run(20, 60).replicas()).isLessThan(pods);
  }

  @Test
  void anSloBecomesAttainableAgainWhenItIsRelaxed() {
    host.serviceTime = 1.5;
    Decision tooSlow = host.run(2, 30);

    host.autoscaler.reconfigure(ScalingSettings.forSlo(3, 0.95).withConcurrency(1));

    assertThat(tooSlow.sloAttainable()).isFalse();
    assertThat(tooSlow.leastLatency()).isCloseTo(1.5, within(0.1));
    assertThat(tooSlow.reason()).contains("no count meets the SLO");
    assertThat(host.decide().sloAttainable()).isTrue();
  }

  @Test
  void aStoredProfileOfVersionOneIsReadAndWrittenAsItWas() throws IOException {
    ObjectMapper json = new ObjectMapper();
    try (InputStream file = getClass().getResourceAsStream("/profile-v1.json")) {
      var stored = json.readTree(file);

      Profile profile = json.treeToValue(stored, Profile.class);

      assertThat(profile).isEqualTo(new Profile(1, 0.2, 0.5, 2, 0.1, 3, 45));
      assertThat(json.writeValueAsString(profile)).isEqualTo(stored.toString());
      assertThat(profile.queue(4).capacity()).isCloseTo(10, within(1e-9));
    }
  }

  @Test
  void whatWasAddedToTheProfileIsResumedFromAndStoredAgain() throws IOException {
    ObjectMapper json = new ObjectMapper();
    var settings =
        ScalingSettings.forSlo(0.1, 0.95)
            .withClasses(List.of(new ClassObjective("report", 5, 0.9)));
    try (InputStream file = getClass().getResourceAsStream("/profile-v1.1.json")) {
      var stored = json.readTree(file);
      var resumed = new Autoscaler(settings, json.treeToValue(stored, Profile.class), 0);
      Decision decision = resumed.decide(0, 1, 1);

      assertThat(decision.concurrencyLimit() + decision.streamSlots()).isEqualTo(3);
      assertThat(decision.sloAttainable()).isTrue();
      assertThat(json.readTree(json.writeValueAsString(resumed.profile().orElseThrow())))
          .isEqualTo(stored);
    }
  }

  @Test
  void aProfileOfAnotherVersionOrWithABadValueIsRefused() {
    assertThatThrownBy(() -> new Profile(2, 0.2, 0.5, 2, 0.1, 3, 45))
        .hasMessage("the profile's version must be 1, not 2");
    assertThatThrownBy(() -> new Profile(1, 0, 0.5, 2, 0.1, 3, 45))
        .hasMessageContaining("serviceTime");
  }

  private double serviceTime() {
    return host.autoscaler.profile().orElseThrow().serviceTime();
  }
}
