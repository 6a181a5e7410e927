package dev.sojourn.gateway.routing;

import dev.sojourn.gateway.http.ErrorReply;
import dev.sojourn.gateway.http.Fetch;
import dev.sojourn.gateway.http.Transport;
import dev.sojourn.gateway.http.Upstream;
import io.netty.handler.codec.http.DefaultFullHttpRequest;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.function.Consumer;

/** Runs a pod's probes one after another. */
final class Prober {
  private static final int MAX_REPLY_BYTES = 64 * 1024;

  private final Transport transport;

  Prober(Transport transport) {
    this.transport = transport;
  }

  void run(InetAddress host, List<Probe> probes, Consumer<Boolean> allPassed) {
    if (probes.isEmpty()) {
      allPassed.accept(true);
      return;
    }
    Consumer<Boolean> next =
        passed -> {
          if (passed) {
            run(host, probes.subList(1, probes.size()), allPassed);
          } else {
            allPassed.accept(false);
          }
        };
    if (probes.get(0) instanceof Probe.HttpGet get) {
      fetch(new InetSocketAddress(host, get.port()), get, next);
    } else {
      transport.knock(new InetSocketAddress(host, ((Probe.Tcp) probes.get(0)).port()), next);
    }
  }

  private void fetch(InetSocketAddress address, Probe.HttpGet get, Consumer<Boolean> passed) {
    FullHttpRequest request;
    try {
      request = new DefaultFullHttpRequest(HttpVersion.HTTP_1_1, HttpMethod.GET, get.path());
      request
          .headers()
          .set(HttpHeaderNames.HOST, NetUtil.toSocketAddressString(address))
          // Functions that keep probes out of their logs know them by this prefix.
          .set(HttpHeaderNames.USER_AGENT, "kube-probe/sojourn")
          .set(HttpHeaderNames.ACCEPT, "*/*");
      get.headers().forEach(request.headers()::set);
    } catch (IllegalArgumentException notHttp) {
      passed.accept(false);
      return;
    }
    var upstream = new Upstream(transport, address, false);
    upstream.retire();
    Fetch.send(
        upstream,
        request,
        transport.now() + get.timeoutSeconds(),
        MAX_REPLY_BYTES,
        new Fetch.Result() {
          @Override
          public void answered(HttpResponse head, byte[] body) {
            passed.accept(head.status().code() < 400);
          }

          @Override
          public void unreached() {
            passed.accept(false);
          }

          @Override
          public void failed(ErrorReply error) {
            passed.accept(false);
          }
        });
  }
}
