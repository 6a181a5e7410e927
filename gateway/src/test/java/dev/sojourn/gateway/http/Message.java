package dev.sojourn.gateway.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.ProtocolException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An HTTP/1 message, read strictly by RFC 9112's grammar and without Netty, so that it can judge
 * what the gateway writes. Fields are {@code name: value}, with the name in lower case. Reading
 * throws {@link ProtocolException} for what is malformed, and {@link EOFException} for what is cut.
 */
public record Message(
    String start, List<String> fields, StringBuilder body, List<String> trailers) {
  private static final String TOKEN = "[!#$%&'*+.^_`|~0-9A-Za-z-]+";
  private static final Pattern REQUEST =
      Pattern.compile(TOKEN + " [^\\x00-\\x20\\x7f]+ HTTP/1\\.[01]");
  private static final Pattern STATUS =
      Pattern.compile("HTTP/1\\.[01] [1-9]\\d\\d [^\\r\\n\\x00]*");
  private static final Pattern FIELD = Pattern.compile("(" + TOKEN + "):[ \\t]*([^\\r\\n\\x00]*)");
  private static final Pattern CHUNK = Pattern.compile("([0-9a-fA-F]{1,7})(;.*)?");

  public static Message requestHead(InputStream in) throws IOException {
    return head(in, REQUEST);
  }

  public static Message responseHead(InputStream in) throws IOException {
    return head(in, STATUS);
  }

  private static Message head(InputStream in, Pattern start) throws IOException {
    return new Message(
        match(start, line(in)).group(), fields(in), new StringBuilder(), new ArrayList<>());
  }

  /** The method of a request, or the version of a response. */
  public String method() {
    return start.substring(0, start.indexOf(' '));
  }

  public int status() {
    return Integer.parseInt(start.substring(9, 12));
  }

  public List<String> values(String name) {
    return fields.stream()
        .filter(field -> field.startsWith(name + ": "))
        .map(field -> field.substring(name.length() + 2))
        .toList();
  }

  public void readRequestBody(InputStream in) throws IOException {
    readFramedBody(in);
  }

  public void readResponseBody(InputStream in, String method) throws IOException {
    boolean empty = method.equals("HEAD") || status() < 200 || status() == 204 || status() == 304;
    if (!empty && !readFramedBody(in)) {
      body.append(new String(in.readAllBytes(), ISO_8859_1));
    }
  }

  private boolean readFramedBody(InputStream in) throws IOException {
    List<String> lengths = values("content-length");
    List<String> codings = values("transfer-encoding");
    if (lengths.size() + codings.size() > 1) {
      throw new ProtocolException("framed twice: " + fields);
    }
    if (!lengths.isEmpty()) {
      read(in, Long.parseLong(match(Pattern.compile("\\d+"), lengths.get(0)).group()));
    } else if (!codings.isEmpty()) {
      match(Pattern.compile("(?i)chunked"), codings.get(0));
      for (int size = chunkSize(in); size > 0; size = chunkSize(in)) {
        read(in, size);
        match(Pattern.compile(""), line(in));
      }
      trailers.addAll(fields(in));
    }
    return lengths.size() + codings.size() == 1;
  }

  private static int chunkSize(InputStream in) throws IOException {
    return Integer.parseInt(match(CHUNK, line(in)).group(1), 16);
  }

  private void read(InputStream in, long length) throws IOException {
    byte[] bytes = in.readNBytes((int) Math.min(length, Integer.MAX_VALUE));
    body.append(new String(bytes, ISO_8859_1));
    if (bytes.length < length) {
      throw new EOFException();
    }
  }

  private static List<String> fields(InputStream in) throws IOException {
    var fields = new ArrayList<String>();
    for (String line = line(in); !line.isEmpty(); line = line(in)) {
      Matcher field = match(FIELD, line);
      fields.add(field.group(1).toLowerCase(Locale.ROOT) + ": " + field.group(2).stripTrailing());
    }
    return fields;
  }

  private static String line(InputStream in) throws IOException {
    var line = new StringBuilder();
    for (int next = in.read(); next != '\n'; next = in.read()) {
      if (next < 0) {
        throw new EOFException();
      }
      line.append((char) next);
    }
    if (line.isEmpty() || line.charAt(line.length() - 1) != '\r') {
      throw new ProtocolException("no CR after: " + line);
    }
    return line.substring(0, line.length() - 1);
  }

  private static Matcher match(Pattern pattern, String text) throws ProtocolException {
    Matcher matcher = pattern.matcher(text);
    if (!matcher.matches()) {
      throw new ProtocolException("'" + text + "' is not " + pattern);
    }
    return matcher;
  }
}
