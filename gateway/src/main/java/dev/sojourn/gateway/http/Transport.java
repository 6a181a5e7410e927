package dev.sojourn.gateway.http;

import static java.util.Objects.requireNonNull;

import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.AdaptiveRecvByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.IoHandler;
import io.netty.channel.IoHandlerFactory;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.RecvByteBufAllocator;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.flush.FlushConsolidationHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.InetSocketAddress;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * One of the threads that carry requests, with its sockets and its clock. A request stays on the
 * thread of its caller's connection. Everything in this package that belongs to a transport, and
 * all that it calls back, runs on that thread and so needs no lock.
 */
public final class Transport implements AutoCloseable {
  /** The most that one read takes from a socket, which bounds what a paused side still delivers. */
  static final int READ_BYTES = 16 * 1024;

  /** The same from a pod. Answers are larger than requests, and each read costs a write too. */
  private static final int UPSTREAM_READ_BYTES = 2 * READ_BYTES;

  static final int MAX_LINE_BYTES = 16 * 1024;
  static final int MAX_HEADER_BYTES = 32 * 1024;

  private static final WriteBufferWaterMark WRITE_BUFFER =
      new WriteBufferWaterMark(READ_BYTES, 2 * READ_BYTES);
  private static final int CONNECT_TIMEOUT_MILLIS = 1000;

  /** When a server closes, Netty reads all that the kernel holds of it, paused or not. */
  private static final int UPSTREAM_WINDOW_BYTES = 128 * 1024;

  private final boolean epoll = Epoll.isAvailable();
  private final IoHandlerFactory kind =
      epoll ? EpollIoHandler.newFactory() : NioIoHandler.newFactory();
  private final AtomicReference<IoHandler> sockets = new AtomicReference<>();
  private final EventLoopGroup group =
      new MultiThreadIoEventLoopGroup(
          1,
          new DefaultThreadFactory("sojourn-gateway"),
          thread -> sockets.updateAndGet(none -> kind.newHandler(thread)));
  private final EventLoop loop = group.next();
  private final RecvByteBufAllocator reads =
      new AdaptiveRecvByteBufAllocator(512, 2048, READ_BYTES).maxMessagesPerRead(4);
  private final RecvByteBufAllocator upstreamReads =
      new AdaptiveRecvByteBufAllocator(512, 2048, UPSTREAM_READ_BYTES).maxMessagesPerRead(4);
  private final int index;
  private final long origin;

  /** The only thread of its gateway. */
  public Transport() {
    this(0, System.nanoTime());
  }

  Transport(int index, long origin) {
    this.index = index;
    this.origin = origin;
  }

  /** Its place among its gateway's threads, from 0. */
  public int index() {
    return index;
  }

  /** Seconds since the gateway was made. All of its threads tell the same time. */
  public double now() {
    return (System.nanoTime() - origin) * 1e-9;
  }

  /** Runs a task on the transport's thread; may be called from any thread. */
  public void execute(Runnable task) {
    loop.execute(task);
  }

  /** Runs a task on the transport's thread: at once if that is the caller's. */
  public void run(Runnable task) {
    if (loop.inEventLoop()) {
      task.run();
      return;
    }
    try {
      loop.execute(task);
    } catch (RejectedExecutionException closed) {
      // The thread has ended, and with it every connection that the task could be about.
    }
  }

  /** Asks a question of what this thread owns; may be called from any thread. */
  public <T> CompletableFuture<T> ask(Supplier<T> question) {
    return CompletableFuture.supplyAsync(question, loop);
  }

  public Alarm after(double seconds, Runnable task) {
    var scheduled = loop.schedule(task, (long) Math.ceil(seconds * 1e9), TimeUnit.NANOSECONDS);
    return () -> scheduled.cancel(false);
  }

  public Alarm every(double seconds, Runnable task) {
    long nanos = (long) (seconds * 1e9);
    // Each run is a task of its own, as an exception would end a periodic one for good.
    var scheduled =
        loop.scheduleAtFixedRate(() -> loop.execute(task), nanos, nanos, TimeUnit.NANOSECONDS);
    return () -> scheduled.cancel(false);
  }

  /** Each accepted connection must be given to some transport's {@link #adopt}. */
  ChannelFuture listen(InetSocketAddress address, Consumer<Channel> accepted) {
    return new ServerBootstrap()
        .group(loop)
        .channel(epoll ? EpollServerSocketChannel.class : NioServerSocketChannel.class)
        .option(ChannelOption.SO_REUSEADDR, true)
        .handler(
            new ChannelInboundHandlerAdapter() {
              @Override
              public void channelRead(ChannelHandlerContext context, Object connection) {
                accepted.accept((Channel) connection);
              }
            })
        // Netty insists on one, although no connection gets that far.
        .childHandler(initializer(reads, Sockets::close))
        .bind(address);
  }

  /** Takes an accepted connection onto this thread; may be called from any thread. */
  void adopt(Channel connection, Consumer<Channel> setUp) {
    connection.pipeline().addLast(initializer(reads, setUp));
    loop.register(connection)
        .addListener(
            done -> {
              if (!done.isSuccess()) {
                connection.unsafe().closeForcibly();
              }
            });
  }

  ChannelFuture connect(InetSocketAddress address, Consumer<Channel> created) {
    return new Bootstrap()
        .group(loop)
        .channel(epoll ? EpollSocketChannel.class : NioSocketChannel.class)
        .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, CONNECT_TIMEOUT_MILLIS)
        .option(ChannelOption.SO_RCVBUF, UPSTREAM_WINDOW_BYTES)
        .disableResolver()
        .handler(initializer(upstreamReads, created))
        .connect(address);
  }

  /** Tells whether anything accepts a connection at the address. */
  public void knock(InetSocketAddress address, Consumer<Boolean> accepted) {
    ChannelFuture attempt = connect(address, channel -> {});
    attempt.addListener(
        done -> {
          Sockets.close(attempt.channel());
          accepted.accept(done.isSuccess());
        });
  }

  private static ChannelInitializer<Channel> initializer(
      RecvByteBufAllocator reads, Consumer<Channel> setUp) {
    return new ChannelInitializer<>() {
      @Override
      protected void initChannel(Channel channel) {
        channel.config().setRecvByteBufAllocator(reads).setWriteBufferWaterMark(WRITE_BUFFER);
        channel.config().setOption(ChannelOption.SO_KEEPALIVE, true);
        setUp.accept(channel);
      }
    };
  }

  /**
   * For an HTTP/2 connection: the frames that its streams flush in one turn of the loop leave in
   * one write.
   */
  static ChannelHandler sharedFlushes() {
    return new FlushConsolidationHandler(
        FlushConsolidationHandler.DEFAULT_EXPLICIT_FLUSH_AFTER_FLUSHES, true);
  }

  static HttpDecoderConfig decoding() {
    return new HttpDecoderConfig()
        .setMaxInitialLineLength(MAX_LINE_BYTES)
        .setMaxHeaderSize(MAX_HEADER_BYTES)
        .setMaxChunkSize(UPSTREAM_READ_BYTES)
        .setHeadersFactory(LimitedHeaders.FACTORY)
        .setTrailersFactory(LimitedHeaders.FACTORY);
  }

  /** Closes every socket and ends the thread. Call it from another thread. */
  @Override
  public void close() {
    // Netty leaves the sockets open if it is told to stop while it runs tasks.
    run(
        () -> {
          requireNonNull(sockets.get()).prepareToDestroy();
          var unused = group.shutdownGracefully(0, 5, TimeUnit.SECONDS);
        });
    group.terminationFuture().awaitUninterruptibly();
  }
}
