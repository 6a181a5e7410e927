package dev.sojourn.gateway.peers;

import dev.sojourn.dispatch.lease.LeaseNote;
import dev.sojourn.dispatch.lease.PeerView;
import dev.sojourn.gateway.http.ErrorReply;
import dev.sojourn.gateway.http.Exchange;
import dev.sojourn.gateway.http.Replies;
import dev.sojourn.gateway.http.Transports;
import dev.sojourn.runtime.SharedToken;
import io.netty.handler.codec.http.FullHttpResponse;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The gateways that this one knows, and through them the home of each function. Owned by the first
 * thread, but for {@link #accept}.
 *
 * <p>The home is the live gateway with the best phase and then the highest rendezvous weight. Two
 * gateways never act as one function's home at once while they can reach each other: one that gains
 * a claim waits until every other has said that it defers to it, and one that loses a claim stops
 * before it says so. The same message counts the slots that the old home still holds. A gateway
 * that can neither be called nor is heard from is left out, so a full partition costs the limit,
 * not the service.
 *
 * <p>A gateway that another hears from but cannot call is told so. It then gives up its functions
 * as if it were leaving, since requests could not be relayed to it. When it can be called again, it
 * claims them under a new incarnation, which needs everybody's consent afresh.
 */
public final class Peers {
  private static final double CALL_EVERY_SECONDS = 0.5;
  private static final Logger LOG = LoggerFactory.getLogger(Peers.class);
  private static final ErrorReply FORBIDDEN =
      new ErrorReply(403, "forbidden", "This port is for gateways only.", 0);

  /** The gateway's side of the agreement. */
  public interface Host {
    /** Homes or held slots may have changed, and must be acted on before this returns. */
    void homesChanged();

    /** See {@link PeerState#held}. */
    Map<String, Map<String, Integer>> heldAwayFromHome();

    /** See {@link PeerState#leases}. */
    Map<String, LeaseNote> leaseNotes();

    void serveRelayed(Exchange exchange, Relayed relayed);
  }

  private final Transports threads;
  private final Host host;
  private final PeerAddress self;
  private final SharedToken token;
  private final String ownCredential;
  private final String ownProof;

  private final Map<PeerAddress, Peer> known = new HashMap<>();
  private final CompletableFuture<Void> joined = new CompletableFuture<>();
  private @Nullable Set<PeerAddress> listed;
  private Phase phase = Phase.JOINING;
  private Set<Long> defersTo = Set.of();
  private long incarnation;
  private long sequence;
  private boolean cutOff;

  /**
   * The incarnation is any number that this gateway's earlier processes are unlikely to have had.
   */
  public Peers(
      Transports threads, Host host, PeerAddress self, SharedToken token, long incarnation) {
    this.threads = threads;
    this.host = host;
    this.self = self;
    this.token = token;
    this.ownCredential = token.credentialFor(self.name());
    this.ownProof = token.proofOf(self.name());
    this.incarnation = incarnation;
    threads.first().every(CALL_EVERY_SECONDS, this::callAll);
  }

  /** Completes when this gateway has tried each listed one, and has become a member. */
  public CompletableFuture<Void> joined() {
    return joined;
  }

  /** Names the gateways to call. One that is not listed stays known for as long as it answers. */
  public void list(Collection<PeerAddress> gateways) {
    listed = Set.copyOf(gateways);
    for (PeerAddress address : gateways) {
      if (!address.name().equals(self.name()) && !known.containsKey(address)) {
        peer(address).call();
      }
    }
    changed();
  }

  /** Hands every function to another member, if there is one. */
  public void leave() {
    phase = Phase.LEAVING;
    host.homesChanged();
    announce();
  }

  public Home homeOf(String function) {
    Peer best = null;
    Phase bestPhase = claim();
    long bestWeight = Rendezvous.weight(self.name(), function);
    boolean consented = phase != Phase.JOINING;
    for (Peer peer : known.values()) {
      PeerState state = peer.state;
      if (state != null && state.phase() != Phase.JOINING) {
        consented &= state.defersTo().contains(incarnation);
        long weight = Rendezvous.weight(peer.address.name(), function);
        int order = state.phase().compareTo(bestPhase);
        if (order > 0 || (order == 0 && weight > bestWeight)) {
          best = peer;
          bestPhase = state.phase();
          bestWeight = weight;
        }
      }
    }
    if (best != null) {
      return best;
    }
    return consented ? Home.HERE : Home.UNSETTLED;
  }

  private Phase claim() {
    return cutOff && phase == Phase.MEMBER ? Phase.LEAVING : phase;
  }

  /** What the others have said of a function's leases. */
  public PeerView viewOf(String function, Home home) {
    var notes = new HashMap<String, LeaseNote>();
    for (Peer peer : known.values()) {
      if (peer.state != null && peer.state.leases().containsKey(function)) {
        notes.put(peer.address.name(), peer.state.leases().get(function));
      }
    }
    return home instanceof Peer peer
        ? new PeerView(peer.address.name(), peer.confirmedAt, notes)
        : new PeerView(home instanceof Home.Here ? self.name() : null, 0, notes);
  }

  /**
   * By pod, the slots of a function that other gateways hold, but for those in their lease notes.
   */
  public Map<String, Integer> heldElsewhere(String function) {
    var held = new HashMap<String, Integer>();
    for (Peer peer : known.values()) {
      if (peer.state != null
          && peer.state.leases().getOrDefault(function, LeaseNote.BLANK).holding().holdsNothing()) {
        peer.state
            .held()
            .getOrDefault(function, Map.of())
            .forEach((pod, slots) -> held.merge(pod, slots, Integer::sum));
      }
    }
    return held;
  }

  /** The other gateways that answer. */
  public int alive() {
    return (int) known.values().stream().filter(peer -> peer.state != null).count();
  }

  /** Those of them that are neither joining nor leaving. */
  public int otherMembers() {
    return (int)
        known.values().stream()
            .filter(peer -> peer.state != null && peer.state.phase() == Phase.MEMBER)
            .count();
  }

  /** Tells every live peer this gateway's state now. */
  public void announce() {
    for (Peer peer : List.copyOf(known.values())) {
      if (peer.state != null) {
        peer.call();
      }
    }
  }

  /** Takes a request that has come to the gateways' own port. */
  public void accept(Exchange exchange) {
    Relayed relayed = Relayed.parse(exchange.head().headers().get(Relayed.HEADER), ownCredential);
    if (relayed == null) {
      exchange.refuse(FORBIDDEN);
    } else if (relayed.equals(Relayed.STATE)) {
      exchange.readBody(Peer.MAX_STATE_BYTES, () -> answerCall(exchange));
    } else {
      host.serveRelayed(exchange, relayed);
    }
  }

  private void answerCall(Exchange exchange) {
    Optional<PeerState> theirs = exchange.wholeBody().flatMap(PeerState::parse);
    threads
        .first()
        .run(
            () -> {
              theirs.ifPresent(state -> peer(state.address()).hear(state));
              FullHttpResponse answer = Replies.of(200, "application/json", ownState().toJson());
              answer.headers().set(SharedToken.PROOF_HEADER, ownProof);
              exchange.transport().run(() -> exchange.respond(answer));
            });
  }

  PeerState ownState() {
    Set<String> unreached =
        known.values().stream()
            .filter(Peer::isUnreached)
            .map(peer -> peer.address.name())
            .collect(Collectors.toSet());
    return new PeerState(
        self,
        incarnation,
        ++sequence,
        claim(),
        defersTo,
        host.heldAwayFromHome(),
        host.leaseNotes(),
        unreached);
  }

  void changed() {
    boolean joins =
        phase == Phase.JOINING
            && listed != null
            && known.values().stream().allMatch(peer -> peer.tried);
    if (joins) {
      phase = Phase.MEMBER;
    }
    boolean claimChanged = reviewReach();
    host.homesChanged();
    Set<Long> before = defersTo;
    defersTo = new HashSet<>();
    for (Peer peer : known.values()) {
      if (peer.state != null && peer.state.phase() != Phase.JOINING) {
        defersTo.add(peer.state.incarnation());
      }
    }
    if (joins || claimChanged || !defersTo.equals(before)) {
      announce();
    }
    if (joins) {
      joined.complete(null);
    }
  }

  /** Returns whether this gateway has just been cut off from another, or can be called again. */
  private boolean reviewReach() {
    boolean before = cutOff;
    cutOff =
        known.values().stream()
            .anyMatch(peer -> peer.state != null && peer.state.unreached().contains(self.name()));
    if (cutOff && !before) {
      LOG.warn(
          "Another gateway cannot call port {} of this one, which hands its functions over",
          self.port());
    } else if (before && !cutOff) {
      incarnation++;
    }
    return before != cutOff;
  }

  private Peer peer(PeerAddress address) {
    return known.computeIfAbsent(address, key -> new Peer(key, token, threads, this));
  }

  private void callAll() {
    for (Peer peer : List.copyOf(known.values())) {
      if (peer.state == null && peer.tried && listed != null && !listed.contains(peer.address)) {
        known.remove(peer.address);
      } else {
        peer.call();
      }
    }
  }
}
