package dev.sojourn.gateway.peers;

import dev.sojourn.gateway.http.ErrorReply;
import dev.sojourn.gateway.http.Fetch;
import dev.sojourn.gateway.http.Transport;
import dev.sojourn.gateway.http.Transports;
import dev.sojourn.gateway.http.Upstreams;
import dev.sojourn.runtime.SharedToken;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http.DefaultFullHttpRequest;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Another gateway, and the calls that keep its state and ours known to each other. */
public final class Peer implements Home {
  static final int MAX_STATE_BYTES = 1 << 20;
  private static final double SILENCE_SECONDS = 3;

  /**
   * How long a peer that cannot be called has to call by itself. Without this wait, a cut in one
   * direction would pass for a crash, and there would be two homes. After a real crash it lets the
   * pods finish what the dead gateway had sent them.
   */
  private static final double DOUBT_SECONDS = 1.5;

  private static final double OWN_PAUSE_SECONDS = 0.3;
  private static final Logger LOG = LoggerFactory.getLogger(Peer.class);

  final PeerAddress address;
  private final Transport transport;
  private final Peers peers;
  private final Upstreams upstreams;
  private final String credential;
  private final String proof;

  /** Null while the peer is not known to be alive. */
  @Nullable PeerState state;

  /** Whether it has been heard from, or a call has failed. */
  boolean tried;

  /** When the last call that it answered was sent. */
  double confirmedAt = Double.NEGATIVE_INFINITY;

  /** Calls that have failed in a row while it counted as alive. */
  private int failures;

  /** When a call first failed since it was last heard from. */
  private double doubtedSince = Double.NaN;

  private boolean calling;
  private boolean callAgain;
  private boolean heardDuringCall;
  private double heardAt = Double.NEGATIVE_INFINITY;

  Peer(PeerAddress address, SharedToken token, Transports threads, Peers peers) {
    this.address = address;
    this.credential = token.credentialFor(address.name());
    this.proof = token.proofOf(address.name());
    this.transport = threads.first();
    this.peers = peers;
    this.upstreams =
        new Upstreams(threads, new InetSocketAddress(address.host(), address.port()), false);
  }

  public Upstreams upstreams() {
    return upstreams;
  }

  /** Marks a request as one that this peer is to serve for a function. */
  public void address(HttpRequest request, Relayed relayed) {
    request.headers().set(Relayed.HEADER, relayed.toHeader(credential));
  }

  /** As {@link #call}, from any thread. */
  public void callSoon() {
    transport.run(this::call);
  }

  /** Exchanges states with the peer now, or as soon as the call under way has ended. */
  void call() {
    if (calling) {
      callAgain = true;
      return;
    }
    calling = true;
    callAgain = false;
    heardDuringCall = false;
    byte[] body = peers.ownState().toJson();
    var request =
        new DefaultFullHttpRequest(
            HttpVersion.HTTP_1_1, HttpMethod.POST, "/state", Unpooled.wrappedBuffer(body));
    request.headers().set(HttpHeaderNames.HOST, address.name());
    HttpUtil.setContentLength(request, body.length);
    address(request, Relayed.STATE);
    Fetch.send(
        upstreams.on(transport),
        request,
        transport.now() + SILENCE_SECONDS,
        MAX_STATE_BYTES,
        new Answer());
  }

  void hear(PeerState news) {
    PeerState old = state;
    heardDuringCall = true;
    heardAt = transport.now();
    doubtedSince = Double.NaN;
    tried = true;
    if (old != null && !news.supersedes(old)) {
      return;
    }
    state = news;
    if (old == null || old.phase() != news.phase()) {
      LOG.info("Gateway {} is now {}", address.name(), news.phase());
    }
    if (old == null || !news.saysTheSameAs(old)) {
      peers.changed();
    }
  }

  /**
   * Whether it calls this gateway, but cannot be called. One failure may be only a stale
   * connection.
   */
  boolean isUnreached() {
    return state != null && failures > 1;
  }

  private final class Answer implements Fetch.Result {
    private final double sentAt = transport.now();

    @Override
    public void answered(HttpResponse head, byte[] body) {
      if (SharedToken.same(proof, head.headers().get(SharedToken.PROOF_HEADER))) {
        PeerState.parse(body)
            .filter(news -> news.address().equals(address))
            .ifPresentOrElse(this::confirm, this::giveUp);
      } else if (transport.now() - heardAt > SILENCE_SECONDS) {
        // An older gateway gives no proof, nor does a full port. Their own calls show them alive.
        giveUp();
      }
      endCall();
    }

    @Override
    public void unreached() {
      giveUp();
      endCall();
    }

    @Override
    public void failed(ErrorReply error) {
      // A deadline that is noticed late shows that this gateway stood still, not the other.
      if (transport.now() - sentAt < SILENCE_SECONDS + OWN_PAUSE_SECONDS) {
        giveUp();
      }
      endCall();
    }

    private void confirm(PeerState news) {
      failures = 0;
      // A lease is renewed only once the grant in this answer has been taken.
      hear(news);
      confirmedAt = sentAt;
      if (!news.leases().isEmpty()) {
        peers.changed();
      }
    }

    private void giveUp() {
      double now = transport.now();
      failures = state == null ? 0 : failures + 1;
      if (heardDuringCall) {
        return;
      }
      doubtedSince = Double.isNaN(doubtedSince) ? now : doubtedSince;
      boolean silent = now - doubtedSince >= DOUBT_SECONDS || now - heardAt >= SILENCE_SECONDS;
      if (silent && (state != null || !tried)) {
        failures = 0;
        LOG.info("Gateway {} does not answer; going on without it", address.name());
        state = null;
        tried = true;
        peers.changed();
      }
    }

    private void endCall() {
      calling = false;
      if (callAgain && state != null) {
        call();
      }
    }
  }
}
