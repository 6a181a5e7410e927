package dev.sojourn.cli.simulate;

import dev.sojourn.cli.input.BadInputException;
import dev.sojourn.simulator.peer.Peer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What {@code --policy} can name. */
enum PolicyName {
  SOJOURN(null),
  KNATIVE(Peer.KNATIVE),
  KNATIVE_RPS(Peer.KNATIVE_RPS),
  HPA(Peer.HPA),
  FIXED(Peer.FIXED),
  CLAIRVOYANT(Peer.CLAIRVOYANT),
  LAMBDA(null);

  /** Null for a policy that has no target to tune. */
  final @Nullable Peer peer;

  PolicyName(@Nullable Peer peer) {
    this.peer = peer;
  }

  static List<PolicyName> parse(List<String> names) {
    return names.stream().flatMap(PolicyName::named).distinct().toList();
  }

  String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private static Stream<PolicyName> named(String name) {
    if (name.strip().equalsIgnoreCase("all")) {
      return Stream.of(SOJOURN, KNATIVE, KNATIVE_RPS, HPA, FIXED);
    }
    for (PolicyName policy : values()) {
      if (policy.label().equalsIgnoreCase(name.strip())) {
        return Stream.of(policy);
      }
    }
    List<String> known = Arrays.stream(values()).map(PolicyName::label).toList();
    throw new BadInputException(
        "--policy '%s' is not one of %s or all".formatted(name, String.join(", ", known)));
  }
}
