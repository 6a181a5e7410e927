package dev.sojourn.gateway.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import dev.sojourn.reports.Answer;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.UnpooledByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.DefaultChannelId;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.channel.local.LocalServerChannel;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Jazzer's target for heads and framing; docs/protocols.md says how to run it. It opens no socket.
 *
 * <p>An input is one byte that chooses the size of reads and whether the pod closes, the caller's
 * bytes, {@link #DIVIDER}, and what the pod answers to each request. Whatever they are, both sides
 * must get strictly valid HTTP/1, no request may be sent more often than is allowed, each must end
 * exactly once, and no buffer or budget may be left behind.
 */
public final class FramingFuzzer {
  static final String DIVIDER = "\n====\n";
  private static final int BUDGET = 1000;
  private static final Transport TRANSPORT = new Transport();
  private static final Channel PARENT = new LocalServerChannel();

  private final UnpooledByteBufAllocator memory = new UnpooledByteBufAllocator(false, true);
  private final Budget.Share share = new Budget(2 * BUDGET).newShare();
  private final Upstream upstream = new Upstream(TRANSPORT, this::connect, false);
  private final End caller = new End();
  private final List<End> pods = new ArrayList<>();
  private final List<Outcome> outcomes = new ArrayList<>();
  private final int readSize;
  private final boolean podCloses;
  private final String request;
  private final String answer;

  private FramingFuzzer(byte[] input) {
    readSize = 1 + (input[0] & 0x7e) * (input[0] & 0x7e);
    podCloses = (input[0] & 1) == 1;
    String[] sides = new String(input, 1, input.length - 1, ISO_8859_1).split(DIVIDER, 2);
    request = sides[0];
    answer = sides.length > 1 ? sides[1] : "";
  }

  public static void fuzzerTestOneInput(byte[] input) {
    if (input.length > 0) {
      run(input);
    }
  }

  /** Gives what the caller was sent. */
  static String run(byte[] input) {
    var log = (Logger) LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME);
    var events = new ListAppender<ILoggingEvent>();
    events.start();
    log.addAppender(events);
    try {
      var run = new FramingFuzzer(input);
      String thread = TRANSPORT.ask(run::converse).join();
      // Lets the tasks run that the conversation has left to the thread.
      TRANSPORT.ask(run::hangUp).join();
      assertThat(events.list)
          .filteredOn(event -> event.getThreadName().equals(thread))
          .noneMatch(event -> event.getLevel().isGreaterOrEqual(Level.WARN));
      run.check();
      return run.caller.received.toString();
    } finally {
      log.detachAppender(events);
    }
  }

  private String converse() {
    caller.open(new Listener(TRANSPORT, share, this::forward, () -> {})::accept);
    caller.send(request, this::answerAll);
    return Thread.currentThread().getName();
  }

  private void forward(Exchange exchange) {
    var outcome =
        new Outcome(exchange.head().method().name(), RequestHead.isIdempotent(exchange.head()));
    exchange.head().headers().set("fuzz-id", outcomes.size());
    outcomes.add(outcome);
    exchange.reportTo(outcome);
    if (exchange.isGrpc()) {
      exchange.refuse(ErrorReply.BROKEN_REPLY);
      outcome.abandoned();
    } else {
      exchange.forward(upstream, Double.MAX_VALUE, 0);
    }
  }

  private ChannelFuture connect(Consumer<Channel> created) {
    var pod = new End();
    pod.setUp = created;
    pods.add(pod);
    return pod.newSucceededFuture();
  }

  private void answerAll() {
    for (boolean moved = true; moved; ) {
      moved = false;
      for (End pod : List.copyOf(pods)) {
        if (pod.setUp != null) {
          pod.open(pod.setUp);
        }
        pod.collect();
        if (pod.isOpen() && pod.answers < requestsAt(pod).size()) {
          pod.answers++;
          pod.send(answer, caller::collect);
          if (podCloses) {
            pod.hangUp();
          }
          moved = true;
        }
      }
      caller.collect();
      moved |= pods.stream().anyMatch(pod -> pod.setUp != null);
    }
  }

  private boolean hangUp() {
    caller.hangUp();
    for (int i = 0; i < pods.size(); i++) {
      End pod = pods.get(i);
      if (pod.setUp != null) {
        pod.open(pod.setUp);
      }
      pod.hangUp();
    }
    return true;
  }

  private List<Message> requestsAt(End pod) {
    var heads = new ArrayList<Message>();
    readAll(
        pod,
        in -> {
          Message head = Message.requestHead(in);
          heads.add(head);
          head.readRequestBody(in);
          return head.values("upgrade").isEmpty();
        });
    return heads;
  }

  private void check() {
    for (End pod : pods) {
      for (Message head : requestsAt(pod)) {
        assertThat(head.values("host")).hasSize(1);
        assertThat(head.values("fuzz-id")).as("a request that the gateway never saw").hasSize(1);
        outcomes.get(Integer.parseInt(head.values("fuzz-id").get(0))).sent++;
      }
    }
    for (Outcome outcome : outcomes) {
      assertThat(outcome.sent).isLessThanOrEqualTo(outcome.idempotent ? 2 : 1);
      assertThat(outcome.endings).isEqualTo(1);
    }
    if (!request.startsWith("PRI ")) {
      checkResponses();
    }
    assertThat(memory.metric().usedHeapMemory() + memory.metric().usedDirectMemory()).isZero();
    assertThat(share.allows(BUDGET)).isTrue();
  }

  /** There is one final response for each request, and at most one more for what was no request. */
  private void checkResponses() {
    var finals = new ArrayList<Message>();
    readAll(
        caller,
        in -> {
          Message head = Message.responseHead(in);
          int index = finals.size();
          head.readResponseBody(in, index < outcomes.size() ? outcomes.get(index).method : "GET");
          if (head.status() >= 200) {
            assertThat(index < outcomes.size() || !head.values("sojourn-cause").isEmpty()).isTrue();
            finals.add(head);
          }
          return head.status() != 101;
        });
    assertThat(finals.size()).isLessThanOrEqualTo(outcomes.size() + 1);
  }

  /** Reads one message, and says whether HTTP goes on after it. */
  private interface Reader {
    boolean read(InputStream in) throws IOException;
  }

  private static void readAll(End end, Reader reader) {
    var in = new ByteArrayInputStream(end.received.toString().getBytes(ISO_8859_1));
    try {
      for (boolean more = true; more && in.available() > 0; ) {
        more = reader.read(in);
      }
    } catch (EOFException cut) {
      // A message may be cut short; its reader can tell.
    } catch (IOException malformed) {
      throw new AssertionError("The gateway wrote: " + end.received, malformed);
    }
  }

  /** The far end of one of the gateway's connections. */
  private final class End extends EmbeddedChannel {
    final StringBuilder received = new StringBuilder();
    @Nullable Consumer<Channel> setUp;
    int answers;

    End() {
      // Netty takes a connection for a server's by the type of its parent.
      super(PARENT, DefaultChannelId.newInstance(), true, false);
    }

    void open(Consumer<Channel> handlers) {
      setUp = null;
      config().setAllocator(memory);
      handlers.accept(this);
      pipeline().fireChannelActive();
    }

    void send(String text, Runnable afterEachRead) {
      for (int at = 0; at < text.length() && isOpen(); at += readSize) {
        String read = text.substring(at, Math.min(text.length(), at + readSize));
        writeInbound(memory.heapBuffer(read.length()).writeBytes(read.getBytes(ISO_8859_1)));
        afterEachRead.run();
      }
    }

    void collect() {
      runPendingTasks();
      for (ByteBuf bytes = readOutbound(); bytes != null; bytes = readOutbound()) {
        received.append(bytes.toString(ISO_8859_1));
        bytes.release();
      }
    }

    void hangUp() {
      Sockets.close(this);
      collect();
      checkException();
    }

    @Override
    protected SocketAddress localAddress0() {
      return new InetSocketAddress(InetAddress.getLoopbackAddress(), 1);
    }

    @Override
    protected SocketAddress remoteAddress0() {
      return localAddress0();
    }
  }

  private static final class Outcome implements ExchangeListener {
    final String method;
    final boolean idempotent;
    int sent;
    int endings;

    Outcome(String method, boolean idempotent) {
      this.method = method;
      this.idempotent = idempotent;
    }

    @Override
    public void abandoned() {
      endings++;
    }

    @Override
    public void unreached() {
      endings++;
    }

    @Override
    public void answered(int status, Answer answer, double now) {
      endings++;
    }

    @Override
    public void broken(@Nullable ErrorReply error) {
      endings++;
    }
  }
}
