package dev.sojourn.gateway.http;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.DefaultLastHttpContent;
import io.netty.handler.codec.http.EmptyHttpHeaders;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.LastHttpContent;

/** The part of a request's body that has arrived and has not been sent on. */
final class HeldBody {
  private ByteBuf bytes = Unpooled.EMPTY_BUFFER;
  private HttpHeaders trailers = EmptyHttpHeaders.INSTANCE;
  private boolean copied;
  private boolean complete;

  void add(HttpContent part) {
    if (part instanceof LastHttpContent last) {
      complete = true;
      trailers = last.trailingHeaders();
    }
    if (!part.content().isReadable()) {
      part.release();
    } else if (bytes.isReadable()) {
      compact();
      bytes.writeBytes(part.content());
      part.release();
    } else {
      bytes = part.content();
      copied = false;
    }
  }

  /** Copies the bytes out, as a slice keeps the whole buffer of its read alive. */
  void compact() {
    if (!copied && bytes.isReadable()) {
      ByteBuf slice = bytes;
      bytes = Unpooled.buffer(slice.readableBytes()).writeBytes(slice);
      slice.release();
      copied = true;
    }
  }

  int size() {
    return bytes.readableBytes();
  }

  /** The memory taken, which grows by doubling. */
  int capacity() {
    return bytes.capacity();
  }

  boolean isComplete() {
    return complete;
  }

  boolean hasTrailers() {
    return !trailers.isEmpty();
  }

  byte[] copy() {
    return ByteBufUtil.getBytes(bytes);
  }

  /** Hands over all that is held. */
  HttpContent take() {
    ByteBuf taken = bytes;
    bytes = Unpooled.EMPTY_BUFFER;
    if (!complete) {
      return new DefaultHttpContent(taken);
    }
    return taken.isReadable() || !trailers.isEmpty()
        ? new DefaultLastHttpContent(taken, trailers)
        : LastHttpContent.EMPTY_LAST_CONTENT;
  }

  void discard() {
    bytes.release();
    bytes = Unpooled.EMPTY_BUFFER;
  }
}
