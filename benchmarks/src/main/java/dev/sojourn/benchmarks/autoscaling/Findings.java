package dev.sojourn.benchmarks.autoscaling;

import dev.sojourn.autoscaler.ScalingMode;
import dev.sojourn.benchmarks.autoscaling.Contest.Queue;
import dev.sojourn.simulator.peer.Peer;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * All that the tables say of one case.
 *
 * @param best the cheapest of the tuned rivals, each with its own queue
 * @param tuned the peers that have a setting which is good enough
 * @param matches by the title of their row in the summary
 */
record Findings(
    Case of,
    Standing sojourn,
    Optional<Standing> best,
    Map<Peer, Standing> tuned,
    Map<String, Match> matches) {

  private static final List<Double> MARGINS = List.of(1.3, 1.7, 2.2);

  /** A policy and what it is measured against. A peer is absent if no setting qualifies. */
  record Match(Optional<Standing> policy, Optional<Standing> against) {}

  /** The parts that can be left out. */
  enum Part {
    MARGINS,
    QUEUE,
    FLEET,
    DEFAULTS,
    CLAIRVOYANT
  }

  static Findings of(Case of, Contest contest, Fleet fleet, List<Part> parts) {
    Standing sojourn = contest.sojourn(new ScalingMode.Model());
    Optional<Standing> best = contest.bestRival(Queue.OWN);
    Map<Peer, Standing> tuned = new EnumMap<>(Peer.class);
    for (Peer peer : contest.rivals()) {
      contest.tuned(peer, Queue.OWN).ifPresent(standing -> tuned.put(peer, standing));
    }
    Map<String, Match> matches = new LinkedHashMap<>();
    matches.put("Sojourn", new Match(Optional.of(sojourn), best));
    if (parts.contains(Part.MARGINS)) {
      for (double factor : MARGINS) {
        Standing fixed = contest.sojourn(new ScalingMode.FixedMargin(factor));
        matches.put(
            "Sojourn with a fixed margin of " + factor, new Match(Optional.of(fixed), best));
      }
    }
    if (parts.contains(Part.QUEUE)) {
      Optional<Standing> queued = contest.bestRival(Queue.SOJOURNS);
      matches.put("The best peer with Sojourn's queue", new Match(queued, best));
      matches.put("Sojourn, against that peer", new Match(Optional.of(sojourn), queued));
    }
    if (parts.contains(Part.FLEET)) {
      for (Peer peer : contest.rivals()) {
        matches.put(
            Tables.name(peer) + ", one setting", new Match(contest.inFleet(peer, fleet), best));
      }
    }
    if (parts.contains(Part.DEFAULTS)) {
      for (Peer peer : List.of(Peer.KNATIVE, Peer.HPA)) {
        matches.put(Tables.name(peer) + ", defaults", new Match(contest.untuned(peer), best));
      }
    }
    if (parts.contains(Part.CLAIRVOYANT)) {
      matches.put("Clairvoyant", new Match(contest.tuned(Peer.CLAIRVOYANT, Queue.OWN), best));
    }
    return new Findings(of, sojourn, best, tuned, matches);
  }
}
