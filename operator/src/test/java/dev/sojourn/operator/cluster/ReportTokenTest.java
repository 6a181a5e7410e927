package dev.sojourn.operator.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.security.SecureRandom;
import org.junit.jupiter.api.Test;

class ReportTokenTest {
  @Test
  void isMadeOnceAndThenRead() {
    var cluster = new FakeCluster();

    String first = ReportToken.ensure(cluster, "system", "token", new SecureRandom());

    assertThat(first)
        .matches("[0-9a-f]{64}")
        .isEqualTo(ReportToken.ensure(cluster, "system", "token", new SecureRandom()));
    assertThat(cluster.writes).hasSize(1);
  }
}
