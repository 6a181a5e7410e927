package dev.sojourn.gateway.routing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http2.DefaultHttp2Headers;
import io.netty.handler.codec.http2.DefaultHttp2HeadersDecoder;
import io.netty.handler.codec.http2.DefaultHttp2HeadersEncoder;
import io.netty.handler.codec.http2.Http2Error;
import io.netty.handler.codec.http2.Http2Exception;
import io.netty.handler.codec.http2.Http2FrameTypes;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** One end of an HTTP/2 connection, which writes and reads single frames, valid or not. */
final class Frames implements AutoCloseable {
  private static final String PREFACE = "PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n";

  private final Socket socket;
  private final DataInputStream in;
  private final DefaultHttp2HeadersEncoder encoder = new DefaultHttp2HeadersEncoder();
  private final DefaultHttp2HeadersDecoder decoder = new DefaultHttp2HeadersDecoder(false);

  /** A frame in words: its fields as {@code name: value}, its data, or its error code. */
  record Frame(int type, int stream, boolean last, List<String> text) {
    String field(String name) {
      return text.stream()
          .filter(field -> field.startsWith(name + ": "))
          .map(field -> field.substring(name.length() + 2))
          .findFirst()
          .orElse("");
    }
  }

  private Frames(Socket socket) throws IOException {
    this.socket = socket;
    socket.setSoTimeout(60_000);
    socket.setTcpNoDelay(true);
    in = new DataInputStream(socket.getInputStream());
  }

  static Frames call(int port) throws IOException {
    var frames = new Frames(new Socket(InetAddress.getLoopbackAddress(), port));
    frames.socket.getOutputStream().write(PREFACE.getBytes(ISO_8859_1));
    return frames.write(Http2FrameTypes.SETTINGS, 0, 0, new byte[0]);
  }

  static Frames serve(Socket accepted, int maxStreams) throws IOException {
    var frames = new Frames(accepted);
    frames.in.readNBytes(PREFACE.length());
    byte[] limit = ByteBuffer.allocate(6).putShort((short) 3).putInt(maxStreams).array();
    return frames.write(Http2FrameTypes.SETTINGS, 0, 0, limit);
  }

  Frames headers(int stream, boolean last, String... fields) throws IOException, Http2Exception {
    var headers = new DefaultHttp2Headers(false);
    for (String field : fields) {
      int colon = field.indexOf(": ");
      headers.add(field.substring(0, colon), field.substring(colon + 2));
    }
    ByteBuf block = Unpooled.buffer();
    encoder.encodeHeaders(stream, headers, block);
    return write(Http2FrameTypes.HEADERS, last ? 5 : 4, stream, ByteBufUtil.getBytes(block));
  }

  Frames request(int stream, boolean last, String method, String path, String... fields)
      throws IOException, Http2Exception {
    var all = new ArrayList<>(List.of(":method: " + method, ":path: " + path));
    all.addAll(List.of(":scheme: http", ":authority: x"));
    all.addAll(List.of(fields));
    return headers(stream, last, all.toArray(String[]::new));
  }

  Frames data(int stream, boolean last, String text) throws IOException {
    return write(Http2FrameTypes.DATA, last ? 1 : 0, stream, text.getBytes(ISO_8859_1));
  }

  Frames reset(int stream, Http2Error code) throws IOException {
    byte[] payload = ByteBuffer.allocate(4).putInt((int) code.code()).array();
    return write(Http2FrameTypes.RST_STREAM, 0, stream, payload);
  }

  Frames goAway(int lastStream) throws IOException {
    return write(Http2FrameTypes.GO_AWAY, 0, 0, ByteBuffer.allocate(8).putInt(lastStream).array());
  }

  private Frames write(int type, int flags, int stream, byte[] payload) throws IOException {
    var frame = ByteBuffer.allocate(9 + payload.length);
    frame.putInt((payload.length << 8) | type).put((byte) flags).putInt(stream).put(payload);
    socket.getOutputStream().write(frame.array());
    return this;
  }

  /** The next frame that is about a request, or a GOAWAY with its last stream. */
  Frame next() throws IOException, Http2Exception {
    while (true) {
      int lengthAndType = in.readInt();
      int flags = in.readByte();
      int stream = in.readInt();
      ByteBuf payload = Unpooled.wrappedBuffer(in.readNBytes(lengthAndType >>> 8));
      var text = new ArrayList<String>();
      byte type = (byte) lengthAndType;
      switch (type) {
        case Http2FrameTypes.DATA -> text.add(payload.toString(ISO_8859_1));
        case Http2FrameTypes.HEADERS ->
            decoder
                .decodeHeaders(stream, payload)
                .forEach(field -> text.add(field.getKey() + ": " + field.getValue()));
        case Http2FrameTypes.RST_STREAM -> text.add(Http2Error.valueOf(payload.readInt()).name());
        case Http2FrameTypes.GO_AWAY -> text.add("GOAWAY " + payload.readInt());
        default -> {
          if (type == Http2FrameTypes.SETTINGS && flags == 0) {
            write(Http2FrameTypes.SETTINGS, 1, 0, new byte[0]);
          }
          continue;
        }
      }
      return new Frame(type, stream, type == Http2FrameTypes.RST_STREAM || (flags & 1) != 0, text);
    }
  }

  /** Passes over frames until one ends a stream. */
  Frame last() throws IOException, Http2Exception {
    Frame frame = next();
    return frame.last() ? frame : last();
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
