package dev.sojourn.gateway.http;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelOption;
import io.netty.channel.socket.DuplexChannel;
import io.netty.handler.codec.CodecException;
import io.netty.handler.codec.http2.Http2Exception;
import io.netty.handler.codec.http2.Http2FrameStreamException;
import java.io.IOException;
import java.nio.channels.NotYetConnectedException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes and closes whose results nobody waits for. */
// A void promise is never completed: Netty hands its failure to the handlers' exceptionCaught.
@SuppressWarnings("FutureReturnValueIgnored")
final class Sockets {
  private static final Logger LOG = LoggerFactory.getLogger(Sockets.class);

  private Sockets() {}

  static void write(Channel channel, Object message) {
    channel.write(message, channel.voidPromise());
  }

  static void writeAndFlush(Channel channel, Object message) {
    channel.writeAndFlush(message, channel.voidPromise());
  }

  static void close(Channel channel) {
    channel.close();
  }

  /** Closes with a TCP reset, which no reader can take for a regular end. */
  static void reset(Channel channel) {
    if (channel.isActive()) {
      channel.config().setOption(ChannelOption.SO_LINGER, 0);
    }
    channel.close();
  }

  /** Sends the end of the stream, and reads on. */
  static void shutdownOutput(Channel channel) {
    if (channel instanceof DuplexChannel socket) {
      socket.shutdownOutput();
    }
  }

  static void closeAfterWrites(Channel channel) {
    channel.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(ChannelFutureListener.CLOSE);
  }

  /** Broken connections and malformed input are everyday events; anything else is our fault. */
  static void fail(Channel channel, Throwable cause) {
    if (cause instanceof IOException
        || cause instanceof NotYetConnectedException
        || cause instanceof CodecException
        || cause instanceof Http2Exception
        || cause instanceof Http2FrameStreamException) {
      LOG.debug("Closing the connection with {}", channel.remoteAddress(), cause);
    } else {
      LOG.warn("Closing the connection with {}", channel.remoteAddress(), cause);
    }
    if (channel.isOpen()) {
      close(channel);
    }
  }
}
