package dev.sojourn.gateway.batch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.crds.Batching.Protocol;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Merging, echoing and dividing gives each caller its own bytes back. */
class RoundTripPropertiesTest {
  private static final List<String> NUMBERS =
      List.of(
          "0",
          "-0.0",
          "1.10",
          "1E+400",
          "9007199254740993",
          "0.1000000000000000055511151231257827",
          "NaN",
          "-Infinity");
  private static final List<String> STRINGS =
      List.of("\"\"", "\"],[\"", "\"\\\"}\"", "\"\\u00e9\\\\\"", "\"é😀\"");
  private static final List<String> COMMAS = List.of(",", ", ", " ,\r\n\t");

  @Property(seed = "1", tries = 300)
  void rows(@ForAll long seed) {
    Random random = new Random(seed);
    long shape = random.nextLong();
    assertRoundTrip(
        Protocol.V1,
        Stream.generate(
                () ->
                    "{\"instances\":"
                        + array(
                            1 + random.nextInt(4), random, () -> row(new Random(shape), random, 3))
                        + "}")
            .limit(1 + random.nextInt(6))
            .toList());
  }

  @Property(seed = "2", tries = 300)
  void tensors(@ForAll long seed) {
    Random random = new Random(seed);
    long kinds = random.nextLong();
    List<String> requests = new ArrayList<>();
    for (int caller = random.nextInt(6); caller >= 0; caller--) {
      Random kind = new Random(kinds);
      int rows = 1 + random.nextInt(4);
      String inputs =
          Stream.generate(() -> tensor(rows, kind, random))
              .limit(1 + kind.nextInt(3))
              .collect(Collectors.joining(","));
      String id = random.nextBoolean() ? "\"id\":" + pick(STRINGS, random) + "," : "";
      requests.add("{" + id + "\"inputs\":[" + inputs + "]}");
    }
    assertRoundTrip(Protocol.V2, requests);
  }

  @Property(seed = "3", tries = 2000)
  void damagedBodiesBreakNothing(@ForAll long seed) {
    Random random = new Random(seed);
    byte[] body =
        (random.nextBoolean()
                ? "{\"instances\":[" + row(random, random, 3) + "]}"
                : "{\"inputs\":[" + tensor(2, random, random) + "]}")
            .getBytes(UTF_8);
    body[random.nextInt(body.length)] =
        random.nextBoolean() ? (byte) random.nextInt() : body[random.nextInt(body.length)];
    WireFormatFuzzer.fuzzerTestOneInput(body);
  }

  private static void assertRoundTrip(Protocol protocol, List<String> requests) {
    WireFormat format = WireFormat.of(protocol);
    List<Inference> batch =
        requests.stream().map(body -> format.parse("", body.getBytes(UTF_8))).toList();
    assertThat(batch).extracting(Inference::key).containsOnly(batch.get(0).key());
    assertThat(Echo.answers(format.divide(batch, 200, Echo.reply(format.merge(batch)))))
        .isEqualTo(
            requests.stream()
                .map(body -> new String(Echo.reply(body.getBytes(UTF_8)), UTF_8))
                .toList());
  }

  /** Rows made with equal {@code shape} generators differ only in their values. */
  private static String row(Random shape, Random values, int depth) {
    long inner = shape.nextLong();
    return switch (shape.nextInt(depth == 0 ? 2 : 5)) {
      case 0 -> pick(NUMBERS, values);
      case 1 -> pick(STRINGS, values);
      case 2 -> "{\"b64\": " + row(shape, values, depth - 1) + "}";
      default -> array(shape.nextInt(4), values, () -> row(new Random(inner), values, depth - 1));
    };
  }

  private static String tensor(int rows, Random kind, Random values) {
    int width = 1 + kind.nextInt(4);
    List<String> scalars = kind.nextBoolean() ? NUMBERS : STRINGS;
    String data =
        kind.nextBoolean()
            ? array(rows * width, values, () -> pick(scalars, values))
            : array(rows, values, () -> array(width, values, () -> pick(scalars, values)));
    return "{\"name\":\"t%d\",\"shape\":[%d,%d],\"data\":%s}"
        .formatted(kind.nextInt(100), rows, width, data);
  }

  private static String array(int length, Random random, Supplier<String> element) {
    return Stream.generate(element)
        .limit(length)
        .collect(Collectors.joining(pick(COMMAS, random), "[", "]"));
  }

  private static String pick(List<String> choices, Random random) {
    return choices.get(random.nextInt(choices.size()));
  }
}
