package dev.sojourn.gateway.http;

import static java.util.Objects.requireNonNull;

import io.netty.handler.codec.http.DefaultHttpRequest;
import io.netty.handler.codec.http.DefaultLastHttpContent;
import io.netty.handler.codec.http.EmptyHttpHeaders;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.util.ReferenceCountUtil;
import org.jspecify.annotations.Nullable;

/** A request of the gateway's own, a probe or a batch, whose response is wanted whole. */
public final class Fetch {
  public static final ErrorReply REPLY_TOO_LARGE =
      new ErrorReply(502, "reply_too_large", "The answer to a batch is larger than its limit.", 0);

  public static final ErrorReply NO_MEMORY =
      new ErrorReply(
          503,
          "memory_full",
          "The model answered, but this function's share of the gateway's memory has no room for the reply.",
          1);

  /** Is told of exactly one ending. */
  public interface Result {
    /** Asked as the reply grows, with all that it takes. False fails the fetch. */
    default boolean mayHold(long bytes) {
      return true;
    }

    void answered(HttpResponse head, byte[] body);

    /** No connection could be made, so nothing was sent. */
    void unreached();

    void failed(ErrorReply error);
  }

  private Fetch() {}

  public static void send(
      Upstream upstream, FullHttpRequest request, double deadline, int replyLimit, Result result) {
    upstream.open(
        upstream.speaksHttp2(), false, new Collector(request, deadline, replyLimit, result));
  }

  private static final class Collector implements LinkUser {
    private final FullHttpRequest request;
    private final double deadline;
    private final int replyLimit;
    private final Result result;
    private final HeldBody body = new HeldBody();
    private @Nullable Link link;
    private @Nullable HttpResponse head;
    private boolean ended;

    Collector(FullHttpRequest request, double deadline, int replyLimit, Result result) {
      this.request = request;
      this.deadline = deadline;
      this.replyLimit = replyLimit;
      this.result = result;
    }

    @Override
    public void connected(Link connected) {
      link = connected;
      connected.begin(
          new DefaultHttpRequest(
              request.protocolVersion(), request.method(), request.uri(), request.headers()),
          new DefaultLastHttpContent(request.content(), EmptyHttpHeaders.INSTANCE));
      connected.flush();
    }

    @Override
    public boolean hasEnded() {
      return ended;
    }

    @Override
    public void unreached() {
      end(false);
      result.unreached();
    }

    @Override
    public void responsePart(HttpObject part) {
      if (part instanceof HttpResponse response) {
        head = response;
      }
      if (head != null && head.status().code() == 101) {
        ReferenceCountUtil.release(part);
        fail(ErrorReply.BROKEN_REPLY);
      } else if (head == null || head.status().code() < 200) {
        ReferenceCountUtil.release(part);
      } else if (part instanceof HttpContent content) {
        body.add(content);
        if (body.size() > replyLimit) {
          fail(REPLY_TOO_LARGE);
        } else if (!result.mayHold(body.capacity())) {
          fail(NO_MEMORY);
        } else if (body.isComplete()) {
          byte[] bytes = body.copy();
          if (head.status().code() >= 400) {
            requireNonNull(link).distrust();
          }
          end(true);
          ResponseHead.clean(head);
          result.answered(head, bytes);
        }
      }
    }

    @Override
    public void lost() {
      fail(ErrorReply.BROKEN_REPLY);
    }

    @Override
    public void checkDeadline(double now) {
      if (now > deadline) {
        fail(ErrorReply.TIMEOUT);
      }
    }

    private void fail(ErrorReply error) {
      if (!ended) {
        end(false);
        result.failed(error);
      }
    }

    private void end(boolean clean) {
      ended = true;
      body.discard();
      if (link == null) {
        request.release();
      } else {
        link.release(clean);
      }
    }
  }
}
