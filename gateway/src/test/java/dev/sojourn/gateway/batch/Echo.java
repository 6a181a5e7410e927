package dev.sojourn.gateway.batch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;

/** A model that returns its input. */
final class Echo {
  private Echo() {}

  static byte[] reply(byte[] request) {
    return new String(request, UTF_8)
        .replace("\"instances\":", "\"predictions\":")
        .replace("\"inputs\":", "\"outputs\":")
        .getBytes(UTF_8);
  }

  static List<String> answers(Division division) {
    assertThat(division).isInstanceOf(Division.Answers.class);
    return ((Division.Answers) division)
        .bodies().stream().map(body -> new String(body, UTF_8)).toList();
  }
}
